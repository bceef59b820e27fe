import { columnLengths, rowLength, rowLengths } from '../../core/sparse';
import type { Job } from '../../protocol/job';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { forEachRow, inSlices } from '../../core/slices';
import { keepEntries, type TimedMatrix } from './timedMatrix';

export interface IndexedRatings {
  userIds: string[];
  itemIds: string[];
  matrix: TimedMatrix;
}

/** Turns values into interactions where that is asked for: those kept become 1, the rest go. */
export async function binarize(
  matrix: TimedMatrix,
  { binarizeFrom }: RatingsPlan,
  job: Job,
): Promise<TimedMatrix> {
  if (binarizeFrom === null) return matrix;
  // Values are held as float32, in which 3.7 is not quite the 3.7 of a double.
  const threshold = Math.fround(binarizeFrom);
  const kept = await keepEntries(matrix, job, (_user, _item, value) => value >= threshold);
  kept.values.fill(1);
  return kept;
}

/** Leaving out an item can take a user below the minimum, so this repeats until both hold. */
export async function applyMinimums(
  matrix: TimedMatrix,
  perUser: number,
  perItem: number,
  job: Job,
): Promise<TimedMatrix> {
  if (perUser <= 1 && perItem <= 1) return matrix;
  job.report?.({ stage: 'Applying minimum counts' });
  for (let size = Infinity; matrix.columns.length < size;) {
    size = matrix.columns.length;
    const [byUser, byItem] = [rowLengths(matrix), columnLengths(matrix)];
    matrix = await keepEntries(
      matrix,
      job,
      (user, item) => byUser[user] >= perUser && byItem[item] >= perItem,
    );
  }
  return matrix;
}

/** Closes the gaps left by users and items with no rating. The rest keep their order. */
export async function dropUnrated(
  { userIds, itemIds, matrix }: IndexedRatings,
  job: Job,
): Promise<IndexedRatings> {
  const { columns } = matrix;
  const byItem = columnLengths(matrix);
  const newIndices = new Uint32Array(itemIds.length);
  for (let item = 1; item < itemIds.length; item++) {
    newIndices[item] = newIndices[item - 1] + Math.min(1, byItem[item - 1]);
  }
  await inSlices(columns.length, job, (start, end) => {
    for (let entry = start; entry < end; entry++) columns[entry] = newIndices[columns[entry]];
  });
  const ends = [0];
  await forEachRow(matrix.offsets, job, (_user, start, end) => {
    if (end > start) ends.push(end);
  });
  const keptItemIds = itemIds.filter((_, item) => byItem[item] > 0);
  const shape = { rowCount: ends.length - 1, columnCount: keptItemIds.length };
  return {
    userIds: userIds.filter((_, user) => rowLength(matrix, user) > 0),
    itemIds: keptItemIds,
    matrix: { ...matrix, ...shape, offsets: Uint32Array.from(ends) },
  };
}
