// From what either back end measured to the evaluation that every front end shows.
import { predictsRatings, type ModelDescription } from '../../protocol/algorithms';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import type { BaselineName, Evaluation, SplitSummary } from '../../protocol/reports';
import { NO_ERRORS } from '../metrics/errorScores';
import type { SplitSize } from '../metrics/holdout';
import { total } from '../metrics/margins';
import { gapsBetween, type Scores } from '../metrics/scorecard';
import { modelFindings, type ModelFacts } from './modelFindings';
import { rangeCoverage, sameSitting } from './ratingFindings';
import { splitFindings, type SplitFacts } from './splitFindings';
import { verdictOn } from './verdict';

export interface Measurements
  extends
    Pick<ModelFacts, 'trainRmse' | 'medianItemCount'>,
    Pick<
      SplitFacts,
      'split' | 'reading' | 'repeatShare' | 'rankedUsers' | 'eligibleUsers' | 'leftOutNewItems'
    >,
    Pick<Evaluation, 'learningCurve' | 'errorByRating' | 'rmseWithoutTimes' | 'ranges'> {
  /** The number of all ratings, which are the training rows if none was held out. */
  ratings: number;
  /** Of the splits that were scored. */
  sizes: SplitSize[];
  own: Scores;
  baselines: Map<BaselineName, Scores>;
}

/** What one would do without a recommender, given what is known and asked. */
export function baselinesFor(asked: {
  predictsRatings: boolean;
  hasTimes: boolean;
  includeSeen: boolean;
  method?: SplitSummary['method'];
}): BaselineName[] {
  const forRatings = asked.predictsRatings ? (['mean', 'bias'] as const) : [];
  // No new item is popular yet, and no new user has items of their own.
  if (asked.method === 'new-items') return [...forRatings, 'chance'];
  return [
    ...forRatings,
    'popular',
    ...(asked.hasTimes ? (['trending'] as const) : []),
    ...(asked.includeSeen && asked.method !== 'new-users' ? (['repeat'] as const) : []),
  ];
}

export function conclude(
  experiment: Experiment,
  model: ModelDescription,
  measured: Measurements,
): Evaluation {
  const { sizes, own, split, rankedUsers, learningCurve, errorByRating } = measured;
  const sum = (part: keyof SplitSize): number => total(sizes.map((size) => size[part]));
  const [testRows, coldRows] = [sum('test'), sum('test') - sum('warm')];
  const details = { split, testRows, coldRows, rankedUsers, learningCurve, errorByRating };
  if (testRows === 0) {
    const nothing = { metrics: {}, baselines: {}, differences: [], trainRows: measured.ratings };
    const verdict = 'No rows were held out, so this model has no score.';
    return { verdict, ...nothing, ...details, findings: split.method === 'none' ? [] : [TOO_FEW] };
  }

  const subject = { ...model, predictsRatings: predictsRatings(model), k: experiment.k };
  const givesNaN =
    subject.predictsRatings && model.params.coldStartStrategy === 'nan' && coldRows > 0;
  const baselines = [...measured.baselines];
  const { rmseWithoutTimes, ranges } = measured;
  const scores = {
    ...(!givesNaN && rmseWithoutTimes !== undefined && { rmseWithoutTimes }),
    ...(ranges && { ranges }),
    metrics: { ...own.metrics, ...(givesNaN && NO_ERRORS) },
    baselines: Object.fromEntries(baselines.map(([name, { metrics }]) => [name, metrics])),
    differences: baselines
      .flatMap(([baseline, theirs]) =>
        gapsBetween(own, theirs).map((gap) => ({ baseline, ...gap })),
      )
      .filter(({ metric }) => !givesNaN || metric !== 'rmse'),
  };
  const facts = { ...measured, ...subject, ...scores, ...details, experiment };
  const includeSeen = experiment.includeSeen ?? false;
  return {
    verdict: verdictOn(facts),
    ...scores,
    trainRows: Math.round(sum('train') / sizes.length),
    ...details,
    findings: [
      ...splitFindings({ ...facts, includeSeen, heldOutRepeats: sum('repeats') }),
      ...modelFindings(facts),
      ...sameSitting(scores),
      ...rangeCoverage(scores),
    ],
  };
}

const TOO_FEW: Finding = {
  code: 'not-scored',
  severity: 'warning',
  message: 'There are too few ratings to hold any out. The model was fitted on all of them.',
};
