import type { DataSpec } from '../protocol/experiment';
import type { Job } from '../protocol/job';
import { forEachRow } from './slices';
import type { SparseMatrix } from './sparse';

/** The number of ratings of each user and item in a k-core, or 0 for one outside it. */
export interface Core {
  users: Uint32Array;
  items: Uint32Array;
  size: number;
}

export type Minimums = Pick<DataSpec, 'minUserRatings' | 'minItemRatings'>;

/** Leaving out an item can take a user below the minimum, so this repeats until both hold. */
export async function kCore(
  { rowCount, columnCount, offsets, columns }: SparseMatrix,
  { minUserRatings = 1, minItemRatings = 1 }: Minimums,
  job: Job,
): Promise<Core> {
  const users = new Uint32Array(rowCount).fill(minUserRatings);
  let items = new Uint32Array(columnCount).fill(minItemRatings);
  for (let size = -1; ;) {
    const [before, earlier] = [size, items];
    [size, items] = [0, new Uint32Array(columnCount)];
    await forEachRow(offsets, job, (user, start, end) => {
      const stays = users[user] >= minUserRatings;
      users[user] = 0;
      for (let at = start; stays && at < end; at++) {
        if (earlier[columns[at]] < minItemRatings) continue;
        users[user]++;
        items[columns[at]]++;
      }
      size += users[user];
    });
    if (size === before) return { users, items, size };
  }
}
