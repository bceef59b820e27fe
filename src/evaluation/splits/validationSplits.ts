// Validation rows are cut from the training rows as the test rows were cut from the data.
import type { Dataset } from '../../core/dataset';
import { quantile, sortedTimes } from '../../core/events';
import { SALT } from '../../core/pairHash';
import type { ValidationMethod } from '../../protocol/experimentDefaults';
import { isCold, isInTime } from '../../protocol/splits';
import { asNewArrivals } from './newArrivals';
import { atRandom, fromTime, lastOfEachUser } from './rules';
import { isEmpty, splitBy, type Split, type SplitMaker, type Splitting } from './split';
import { timesOf } from './testSplits';

/** The share that is held out. Small data needs a larger one. */
export const VALIDATION_SHARE = { small: 0.2, large: 0.1, largeFrom: 20_000 };
export const validationShare = (pairs: number): number =>
  VALIDATION_SHARE[pairs < VALIDATION_SHARE.largeFrom ? 'small' : 'large'];

/**
 * The split that chooses parameters, and among algorithms. Further folds hold out other rows: at
 * random another share, and in time the latest of what the fold before left.
 */
export async function validationSplit(
  train: Dataset,
  method: ValidationMethod,
  task: Splitting,
  fold = 0,
): Promise<Split> {
  const share = validationShare(train.ratings.values.length);
  const latest = isInTime(method) ? await latestOf(train, method, { share, fold }, task) : null;
  // Training rows that are all of one moment have no later part.
  if (latest && (fold > 0 || !isEmpty(latest))) return latest;
  const isInFold = (draw: number): boolean => Math.floor(draw / share) === fold;
  if (!task.hiddenItems) return drawn(train, method, SALT.selection, isInFold, task);
  const draws = { seed: task.seed, salt: SALT.selection };
  const rules = [
    atRandom(train, draws, isInFold),
    asNewArrivals(train, draws, { count: task.hiddenItems, share, fold }),
  ];
  return splitBy(train, (...events) => rules.forEach((rule) => rule(...events)), task);
}

/** The splits of a grid search. */
export function validationFolds(
  train: Dataset,
  method: ValidationMethod,
  { folds, trainRatio }: { folds: number; trainRatio?: number },
  task: Splitting,
): SplitMaker[] {
  const share = trainRatio ? 1 - trainRatio : validationShare(train.ratings.values.length);
  function foldAt(fold: number): Promise<Split> {
    if (isInTime(method)) return latestOf(train, method, { share, fold }, task);
    const holdsOut = (draw: number): boolean =>
      trainRatio ? draw >= trainRatio : Math.floor(draw * folds) === fold;
    return drawn(train, method, SALT.validation, holdsOut, task);
  }
  return Array.from({ length: trainRatio ? 1 : folds }, (_, fold) => () => foldAt(fold));
}

async function drawn(
  train: Dataset,
  method: ValidationMethod,
  salt: number,
  holdsOut: (draw: number) => boolean,
  task: Splitting,
): Promise<Split> {
  const cold = isCold(method) ? method : undefined;
  const rule = atRandom(train, { seed: task.seed, salt, cold }, holdsOut);
  return { ...(await splitBy(train, rule, task)), cold };
}

async function latestOf(
  train: Dataset,
  method: 'time' | 'leave-last-out',
  { share, fold }: { share: number; fold: number },
  task: Splitting,
): Promise<Split> {
  const data =
    fold === 0 ? train : (await latestOf(train, method, { share, fold: fold - 1 }, task)).train;
  const times = timesOf(data, method);
  const rule =
    method === 'time'
      ? fromTime(times, quantile(sortedTimes(data.events), 1 - share))
      : lastOfEachUser(data, times);
  return splitBy(data, rule, task);
}
