import type { Dataset } from '../../core/dataset';
import { HELD_OUT, mergeEvents, type Events } from '../../core/events';
import { forEachRow } from '../../core/slices';
import { findColumn, selectEntries, type SparseMatrix } from '../../core/sparse';
import type { ColdMethod } from '../../protocol/experimentDefaults';
import type { Task } from '../task';
import { markEvents, type Rule } from './rules';

/** An index means the same on both sides. */
export interface Split {
  train: Dataset;
  test: SparseMatrix;
  /** Held-out pairs that are training pairs too. They are in `test` only when repeats count. */
  repeats: number;
  /** Set when only whole items, or only whole users, were held out. */
  cold?: ColdMethod;
  /** Those of a test file. Otherwise the test rows' events are among the training side's, marked. */
  testEvents?: Events;
}

/** A split is made when it is asked for, so that folds need not all be in memory at once. */
export type SplitMaker = () => Promise<Split>;

export type Splitting = Pick<Task, 'seed' | 'includeSeen' | 'hiddenItems' | 'job'>;

export function isEmpty({ train, test }: Split): boolean {
  return train.ratings.values.length === 0 || test.values.length === 0;
}

export async function splitBy(data: Dataset, rule: Rule, task: Splitting): Promise<Split> {
  const marks = await markEvents(data, rule, task.job);
  return mergeSides({ ...data, events: { ...data.events, marks } }, task);
}

/** Each side of marked events is merged by itself, so neither learns of the other. */
export async function mergeSides(data: Omit<Dataset, 'ratings'>, task: Splitting): Promise<Split> {
  const { userIds, itemIds, catalogue, features, events } = data;
  const ratings = await mergeEvents(events, task.job);
  const train = { userIds, itemIds, catalogue, features, events, ratings };
  const test = await mergeEvents(events, task.job, HELD_OUT);
  return events.hasRepeats ? withTestRows(train, test, task) : { train, test, repeats: 0 };
}

export async function withTestRows(
  train: Dataset,
  test: SparseMatrix,
  { includeSeen, job }: Splitting,
): Promise<Split> {
  const { offsets, columns } = train.ratings;
  const isRepeat = new Uint8Array(test.columns.length);
  let repeats = 0;
  await forEachRow(test.offsets, job, (user, start, end) => {
    for (let at = start; at < end; at++) {
      const entry = findColumn(columns, test.columns[at], offsets[user], offsets[user + 1]);
      repeats += isRepeat[at] = Number(entry >= 0);
    }
  });
  const isWhole = includeSeen || repeats === 0;
  return { train, test: isWhole ? test : selectEntries(test, isRepeat, 0), repeats };
}
