import type { Dataset } from '../core/dataset';
import { lazy } from '../core/lazy';
import { drawKey, hashIds, pairDraw, SALT } from '../core/pairHash';
import { forEachRow } from '../core/slices';
import { selectGradually, type SparseMatrix } from '../core/sparse';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';
import type { Job } from '../protocol/job';

/** Both parts have the shape of the whole, so an index means the same in each. */
export interface Split {
  train: SparseMatrix;
  test: SparseMatrix;
}

/** A split is made when it is asked for, so that folds need not all be in memory at once. */
export type SplitMaker = () => Promise<Split>;

/** Divides rows by the rule of core/pairHash.ts. */
export class RandomSplitter {
  private readonly hashes = lazy(() => [hashIds(this.ids.userIds), hashIds(this.ids.itemIds)]);

  constructor(
    private readonly ids: Pick<Dataset, 'userIds' | 'itemIds'>,
    private readonly seed: number,
    readonly job: Job,
  ) {}

  /** Holds out the rows whose draw is at least `from` and below `to`. */
  holdOut(ratings: SparseMatrix, salt: number, from: number, to: number): Promise<Split> {
    return this.divide(ratings, salt, (draw) => draw >= from && draw < to);
  }

  folds(ratings: SparseMatrix, salt: number, count: number): SplitMaker[] {
    return Array.from(
      { length: count },
      (_, fold) => () => this.divide(ratings, salt, (draw) => Math.floor(draw * count) === fold),
    );
  }

  private async divide(
    ratings: SparseMatrix,
    salt: number,
    isTest: (draw: number) => boolean,
  ): Promise<Split> {
    const [userHashes, itemHashes] = this.hashes();
    const key = drawKey(this.seed, salt);
    const { offsets, columns } = ratings;
    const marks = new Uint8Array(columns.length);
    await forEachRow(offsets, this.job, (user, first, last) => {
      for (let at = first; at < last; at++) {
        marks[at] = isTest(pairDraw(userHashes[user], itemHashes[columns[at]], key)) ? 1 : 0;
      }
    });
    return byMarks(ratings, marks, this.job);
  }
}

/** The splits that a model is scored on: several for k-fold, and none for `none`. */
export function testSplits(
  dataset: Dataset,
  split: Experiment['split'],
  splitter: RandomSplitter,
): SplitMaker[] {
  const { ratings, testRatings } = dataset;
  if (testRatings) return [() => Promise.resolve({ train: ratings, test: testRatings })];
  if (split.method === 'none') return [];
  if (split.method === 'k-fold') return splitter.folds(ratings, SALT.test, split.folds);
  if (split.method === 'time')
    return [() => atCutoff(ratings, timesOf(dataset, split.method), split, splitter.job)];
  if (split.method === 'leave-last-out')
    return [() => lastOfEachUser(dataset, timesOf(dataset, split.method), splitter.job)];
  return [() => splitter.holdOut(ratings, SALT.test, 0, split.testFraction)];
}

async function byMarks(ratings: SparseMatrix, isTest: Uint8Array, job: Job): Promise<Split> {
  return {
    train: await selectGradually(ratings, isTest, 0, job),
    test: await selectGradually(ratings, isTest, 1, job),
  };
}

function timesOf({ times }: Dataset, method: string): Float64Array {
  if (times) return times;
  throw new UserError(
    `The ${method} split needs timestamps. Name their column with --time-col, or split at random.`,
  );
}

/**
 * Rows from the cut-off on are held out; rows without a time are training rows. Without a given
 * cut-off it is the time at position ⌊n · (1 − testFraction)⌋, from 0, of the n sorted times.
 */
async function atCutoff(
  ratings: SparseMatrix,
  times: Float64Array,
  { cutoff, testFraction }: Experiment['split'],
  job: Job,
): Promise<Split> {
  const from = cutoff === undefined ? quantile(times, 1 - testFraction) : cutoffSeconds(cutoff);
  const split = await byMarks(
    ratings,
    new Uint8Array(times.length).map((_, at) => Number(times[at] >= from)),
    job,
  );
  const empty =
    split.train.values.length === 0 ? 'before' : split.test.values.length === 0 ? 'from' : null;
  if (!empty) return split;
  const date = Number.isFinite(from) ? new Date(from * 1000).toJSON() : 'the cut-off';
  throw new UserError(
    `No rating dates ${empty} ${date}, so the time split is empty on one side. Choose another cutoff.`,
  );
}

/** A cut-off without a zone is in UTC, like the data's dates. */
export function cutoffSeconds(cutoff: string): number {
  const lacksZone = /^\d{4}-\d\d-\d\d[T ][\d:.]+$/.test(cutoff);
  return Date.parse(lacksZone ? `${cutoff.replace(' ', 'T')}Z` : cutoff) / 1000;
}

function quantile(times: Float64Array, share: number): number {
  // Typed arrays sort NaN last.
  const sorted = times.slice().sort();
  const count = sorted.findLastIndex((time) => !Number.isNaN(time)) + 1;
  return sorted[Math.floor(count * share)];
}

/** Users with one rating keep it. Of rows with equal times, the greater item id is the later. */
function lastOfEachUser(
  { ratings, itemIds }: Dataset,
  times: Float64Array,
  job: Job,
): Promise<Split> {
  const { offsets, columns } = ratings;
  const marks = new Uint8Array(times.length);
  for (let user = 0; user < ratings.rowCount; user++) {
    if (offsets[user + 1] - offsets[user] < 2) continue;
    let [latest, latestTime] = [-1, -Infinity];
    for (let at = offsets[user]; at < offsets[user + 1]; at++) {
      const isLater =
        times[at] > latestTime ||
        (times[at] === latestTime && itemIds[columns[at]] > itemIds[columns[latest]]);
      if (isLater) [latest, latestTime] = [at, times[at]];
    }
    if (latest >= 0) marks[latest] = 1;
  }
  return byMarks(ratings, marks, job);
}
