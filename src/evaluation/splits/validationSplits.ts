// Validation rows are cut from the training rows as the test rows were cut from the data.
import type { Dataset } from '../../core/dataset';
import { quantile, sortedTimes } from '../../core/events';
import { SALT } from '../../core/pairHash';
import type { ValidationMethod } from '../../protocol/experimentDefaults';
import { atRandom, fromTime, lastOfEachUser } from './rules';
import { isEmpty, splitBy, type Split, type SplitMaker, type Splitting } from './split';
import { timesOf } from './testSplits';

/** The share that is held out. Small data needs a larger one. */
export const VALIDATION_SHARE = { small: 0.2, large: 0.1, largeFrom: 20_000 };
export const validationShare = (pairs: number): number =>
  VALIDATION_SHARE[pairs < VALIDATION_SHARE.largeFrom ? 'small' : 'large'];

/** The one split that chooses parameters, and among algorithms. */
export async function validationSplit(
  train: Dataset,
  method: ValidationMethod,
  task: Splitting,
): Promise<Split> {
  const share = validationShare(train.ratings.values.length);
  const latest = method === 'random' ? null : await latestOf(train, method, share, task);
  // Training rows that are all of one moment have no later part.
  if (latest && !isEmpty(latest)) return latest;
  const draws = { seed: task.seed, salt: SALT.selection };
  return splitBy(
    train,
    atRandom(train, draws, (draw) => draw < share),
    task,
  );
}

/** The splits of a grid search. In time, each fold is cut from the training side of the last. */
export function validationFolds(
  train: Dataset,
  method: ValidationMethod,
  { folds, trainRatio }: { folds: number; trainRatio?: number },
  task: Splitting,
): SplitMaker[] {
  const draws = { seed: task.seed, salt: SALT.validation };
  const share = trainRatio ? 1 - trainRatio : validationShare(train.ratings.values.length);
  async function foldAt(fold: number): Promise<Split> {
    if (method !== 'random')
      return latestOf(fold === 0 ? train : (await foldAt(fold - 1)).train, method, share, task);
    const holdsOut = (draw: number): boolean =>
      trainRatio ? draw >= trainRatio : Math.floor(draw * folds) === fold;
    return splitBy(train, atRandom(train, draws, holdsOut), task);
  }
  return Array.from({ length: trainRatio ? 1 : folds }, (_, fold) => () => foldAt(fold));
}

function latestOf(
  data: Dataset,
  method: Exclude<ValidationMethod, 'random'>,
  share: number,
  task: Splitting,
): Promise<Split> {
  const times = timesOf(data, method);
  const rule =
    method === 'time'
      ? fromTime(times, quantile(sortedTimes(data.events), 1 - share))
      : lastOfEachUser(data, times);
  return splitBy(data, rule, task);
}
