import { Random } from '../../../src/core/random';
import { temporaryFolder } from './shared';
import { writeRows } from './tastes';

const [USERS, ITEMS, NEW] = [240, 120, 18];
const [CLUBS, FLAVOURS] = [
  ['chess', 'rowing', 'choir'],
  ['sweet', 'sour', 'bitter'],
];
const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at));

export const NEW_USERS = numbered(NEW, (at) => `u${USERS + at}`);
export const NEW_ITEMS = numbered(NEW, (at) => `i${ITEMS + at}`);

/**
 * User u is in the club u mod 3, whose members choose the flavour u mod 3, which item i has when
 * that is i mod 3. Titles, genres and ages tell nothing. The last users and items have no rows.
 */
export function writeNewcomers({ stars = false, folder = temporaryFolder() } = {}) {
  const random = new Random(11);
  const rows = [];
  for (let user = 0; user < USERS; user++) {
    for (let item = 0; item < ITEMS; item++) {
      const loves = user % 3 === item % 3;
      if (random.uniform() > (loves ? 0.5 : 0.02) * (1 - item / ITEMS / 2)) continue;
      const rating = (loves ? 4 : 1) + (random.bits() % 2);
      rows.push([`u${user}`, `i${item}`, ...(stars ? [rating] : [])]);
    }
  }
  const genre = () => ['Jam', 'Tea'][random.bits() % 2];
  const items = numbered(ITEMS + NEW, (at) => [`i${at}`, `Jar ${at}`, genre(), FLAVOURS[at % 3]]);
  const users = numbered(USERS + NEW, (at) => [`u${at}`, CLUBS[at % 3], 18 + (random.bits() % 50)]);
  writeRows(folder, 'items.csv', 'item,title,genres,flavour', items);
  writeRows(folder, 'users.csv', 'user,club,age', users);
  const header = `user,item${stars ? ',rating' : ''}`;
  return { folder, rows, file: writeRows(folder, 'choices.csv', header, rows) };
}
