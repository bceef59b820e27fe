// Rows cut at random follow the past. In a catalogue that grows, an item may have few users or none
// only because it has just arrived, so validation rows then need more of such items.
import type { Dataset } from '../../core/dataset';
import { HELD_OUT, KEPT } from '../../core/events';
import { drawKey, pairDraw } from '../../core/pairHash';
import { columnLengths } from '../../core/sparse';
import { hashesOf, type Draws, type Rule } from './rules';

/** With this many new items for each known one, every rare item is taken to be young. */
const FAST_GROWTH = 0.25;
const LARGEST_CHANCE = 0.5;

/**
 * Adds to a random `share` of the rows. `count` items are held out whole. An item that is left with
 * n users, fewer than the mean, has rows held out mean / n times as often, as an average item would.
 */
export function asNewArrivals(
  { userIds, itemIds, ratings, events: { columns } }: Dataset,
  { seed, salt }: Draws,
  { count, share, fold }: { count: number; share: number; fold: number },
): Rule {
  const [users, items, key] = [hashesOf(userIds), hashesOf(itemIds), drawKey(seed + fold, salt)];
  const counts = columnLengths(ratings);
  const drawOf = (item: number): number => pairDraw(0, items[item], key);
  const known = Uint32Array.from(counts.keys())
    .filter((item) => counts[item] > 0)
    .sort((a, b) => drawOf(a) - drawOf(b));
  const mean = ratings.values.length / known.length;
  const young = Math.min(1, count / (share * known.length) / FAST_GROWTH);
  const chances = Float64Array.from(counts, (own) =>
    own > 1 ? Math.min(LARGEST_CHANCE, young * share * (mean / (own - 1) - 1)) : 0,
  );
  for (const item of known.subarray(0, count)) chances[item] = 1;
  return (marks, user, start, end) => {
    for (let at = start; at < end; at++) {
      const item = columns[at];
      if (marks[at] === KEPT && pairDraw(users[user], items[item], ~key) < chances[item])
        marks[at] = HELD_OUT;
    }
  };
}
