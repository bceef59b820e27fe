import { Random } from '../../../src/core/random';
import { temporaryFolder } from './shared';
import { writeRows } from './tastes';

const ITEMS = 120;
const DAY = 86_400;

/**
 * A log that no one model explains. A third of a customer's purchases are from their own aisle, a
 * third follow their last purchase, and a third are among the items in season.
 */
export function writeShop({ users = 500, folder = temporaryFolder() } = {}) {
  const random = new Random(3);
  const pick = (count) => random.bits() % count;
  const rows = [];
  for (let user = 0; user < users; user++) {
    for (let day = pick(12), item = pick(ITEMS); day < 100; day += 1 + pick(12)) {
      const season = 4 * Math.floor(day / 34) + pick(4);
      item = [(user % 10) * 12 + pick(12), (7 * item + 1) % ITEMS, (29 * season) % ITEMS][pick(3)];
      rows.push([`u${user}`, `i${item}`, 1.7e9 + day * DAY + pick(DAY)]);
    }
  }
  const titles = Array.from({ length: ITEMS }, (_, item) => [
    `i${item}`,
    `Thing ${item}`,
    `Shelf${item % 5}`,
  ]);
  writeRows(folder, 'items.csv', 'item,title,category', titles);
  return { folder, rows, file: writeRows(folder, 'orders.csv', 'user,item,time', rows) };
}
