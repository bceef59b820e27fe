// From what either back end measured to the evaluation that every front end shows.
import type { Finding } from '../protocol/findings';
import { formatCount } from '../protocol/format';
import type { BaselineName, Difference, Evaluation, Metrics } from '../protocol/reports';
import { assess, type Scores } from './assessment';
import { NO_ERRORS } from './errorScores';

/** The sizes of one split that was scored. */
export interface SplitSize {
  train: number;
  test: number;
  /** Test rows whose user and item both have training rows. */
  warm: number;
}

interface Measurements
  extends
    Pick<Scores, 'experiment' | 'params' | 'predictsRatings' | 'trainRmse' | 'medianItemCount'>,
    Pick<Evaluation, 'metrics' | 'rankedUsers' | 'learningCurve' | 'errorByRating'> {
  /** The number of all ratings, which are the training rows if none was held out. */
  ratings: number;
  splits: SplitSize[];
  eligibleUsers: number;
  baselines: { name: BaselineName; metrics: Metrics; differences: Difference[] }[];
}

export function baselinesFor(predictsRatings: boolean): BaselineName[] {
  return predictsRatings ? ['mean', 'bias', 'popular'] : ['popular'];
}

export function conclude(measured: Measurements): Evaluation {
  const { splits, params, predictsRatings, rankedUsers, learningCurve, errorByRating } = measured;
  const isScored = splits.length > 0;
  const baselines = isScored ? measured.baselines : [];
  const coldRows = total(splits, 'test') - total(splits, 'warm');
  const givesNaN = predictsRatings && params.coldStartStrategy === 'nan' && coldRows > 0;
  const scores = {
    metrics: isScored ? { ...measured.metrics, ...(givesNaN && NO_ERRORS) } : {},
    baselines: Object.fromEntries(baselines.map(({ name, metrics }) => [name, metrics])),
    differences: baselines
      .flatMap(({ differences }) => differences)
      .filter(({ metric }) => !givesNaN || metric !== 'rmse'),
    testRows: total(splits, 'test'),
    coldRows,
  };
  const { verdict, findings } = assess({ ...measured, ...scores });
  return {
    verdict,
    ...scores,
    trainRows: isScored ? Math.round(total(splits, 'train') / splits.length) : measured.ratings,
    rankedUsers,
    learningCurve,
    errorByRating,
    findings: [...findings, ...samplingFindings(rankedUsers, measured.eligibleUsers)],
  };
}

function total(splits: SplitSize[], part: keyof SplitSize): number {
  return splits.reduce((sum, split) => sum + split[part], 0);
}

export function samplingFindings(rankedUsers: number, eligibleUsers: number): Finding[] {
  if (rankedUsers === 0 || rankedUsers === eligibleUsers) return [];
  const message = `Ranking metrics are over an even sample of ${formatCount(rankedUsers)} of the ${formatCount(eligibleUsers)} users, the same for every model.`;
  return [{ code: 'ranking-sampled', severity: 'info', message }];
}
