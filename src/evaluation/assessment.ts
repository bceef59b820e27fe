// Turns scores into a verdict and findings. Both back ends use it.
import { gain, mainMetric, METRICS, type MetricName } from '../protocol/experimentDefaults';
import type { Experiment } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import { countOf, formatCount, formatNumber, formatPercent } from '../protocol/format';
import type { Params } from '../protocol/parameters';
import type { BaselineName, Evaluation } from '../protocol/reports';
import * as remedies from './remedies';

export interface Scores extends Pick<
  Evaluation,
  'metrics' | 'baselines' | 'differences' | 'testRows' | 'coldRows'
> {
  experiment: Experiment;
  /** As they were used. */
  params: Params;
  predictsRatings: boolean;
  /** Null where it was not measured. */
  trainRmse: number | null;
  /** The median number of training ratings of the items in the top-k lists. */
  medianItemCount: number | null;
}

const BASELINE_NAMES: Record<BaselineName, string> = {
  mean: 'always predicting the mean',
  bias: 'user and item biases alone',
  popular: 'recommending the most popular items',
};

/** With fewer, the margins' normal approximation is not to be trusted either. */
const FEWEST_TEST_ROWS = 30;
const MANY_COLD_ROWS = 0.1;
const BARELY_RATED = 3;
/** Training error below this share of test error, in a model that does not beat the biases. */
const OVERFIT_RATIO = 0.75;

export function assess(scores: Scores): { verdict: string; findings: Finding[] } {
  if (scores.testRows === 0) return unscored(scores);
  const checks = [
    fewTestRows,
    lostToBaseline,
    overfitting,
    coldRows,
    barelyRatedLists,
    listsBehindPopularity,
  ];
  return { verdict: verdictOn(scores), findings: checks.flatMap((check) => check(scores) ?? []) };
}

function unscored({ experiment }: Scores): { verdict: string; findings: Finding[] } {
  const verdict = 'No rows were held out, so this model has no score.';
  if (experiment.split.method === 'none') return { verdict, findings: [] };
  const message = 'There are too few ratings to hold any out. The model was fitted on all of them.';
  return { verdict, findings: [{ code: 'not-scored', severity: 'warning', message }] };
}

interface Standing {
  outcome: 'better' | 'level' | 'worse';
  own: number;
  theirs: number;
}

function standing(scores: Scores, baseline: BaselineName, metric: MetricName): Standing | null {
  const [own, theirs] = [scores.metrics[metric], scores.baselines[baseline]?.[metric]];
  if (typeof own !== 'number' || typeof theirs !== 'number') return null;
  const known = scores.differences.find(
    (gap) => gap.baseline === baseline && gap.metric === metric,
  );
  const lead = gain(metric, own - theirs);
  // Without a margin, as with a single test user, no difference is a clear one.
  const outcome =
    Math.abs(lead) <= (known?.margin ?? Infinity) + 1e-9 ? 'level' : lead > 0 ? 'better' : 'worse';
  return { outcome, own, theirs };
}

/** The stronger baseline, unless the model loses even to the mean, or is the other one itself. */
function ratingRival(scores: Scores): BaselineName {
  const [mean, bias] = [standing(scores, 'mean', 'rmse'), standing(scores, 'bias', 'rmse')];
  const isMeanStronger = !!mean && !!bias && mean.theirs < bias.theirs;
  const isBias = scores.experiment.algorithm === 'bias';
  return isMeanStronger || isBias || mean?.outcome === 'worse' ? 'mean' : 'bias';
}

function verdictOn(scores: Scores): string {
  const { predictsRatings, experiment } = scores;
  const metric = mainMetric(predictsRatings);
  const rival = predictsRatings ? ratingRival(scores) : 'popular';
  const result = standing(scores, rival, metric);
  if (!result) {
    return predictsRatings
      ? 'This model has no error score, since it gives no prediction for cold test rows.'
      : 'This model has no score, since no user has both a training row and a relevant test row.';
  }
  const { outcome, own, theirs } = result;
  const subject = predictsRatings
    ? `RMSE is ${formatNumber(own)}`
    : `NDCG@${experiment.k} is ${formatNumber(own)}`;
  if (rival === experiment.algorithm)
    return `${subject}: this is the baseline that other models should beat.`;
  const share = theirs > 0 ? `${formatPercent(Math.abs(own - theirs) / theirs)} ` : '';
  const comparison = outcome === 'level' ? 'not clearly different from' : `${share}${outcome} than`;
  return `${subject}, which is ${comparison} ${BASELINE_NAMES[rival]} (${formatNumber(theirs)}).`;
}

export function fewTestRows({ testRows }: Pick<Scores, 'testRows'>): Finding | undefined {
  if (testRows >= FEWEST_TEST_ROWS) return undefined;
  return {
    code: 'few-test-rows',
    severity: 'warning',
    message: `The scores rest on ${countOf(testRows, 'test row')}, so they are mostly chance.`,
  };
}

function lostToBaseline(scores: Scores): Finding | undefined {
  const { predictsRatings, experiment } = scores;
  const metric = mainMetric(predictsRatings);
  for (const baseline of predictsRatings ? (['mean', 'bias'] as const) : (['popular'] as const)) {
    const result = standing(scores, baseline, metric);
    if (result?.outcome !== 'worse' || experiment.algorithm === 'mean') continue;
    return {
      code: `worse-than-${baseline === 'bias' ? 'biases' : baseline}`,
      severity: 'warning',
      message: `This model is worse than ${BASELINE_NAMES[baseline]}: ${METRICS[metric].label} ${formatNumber(result.own)} against ${formatNumber(result.theirs)}.`,
      action: remedies.betterModel(experiment, scores.params),
    };
  }
  return undefined;
}

function overfitting(scores: Scores): Finding | undefined {
  const { trainRmse, params } = scores;
  const result = standing(scores, 'bias', 'rmse');
  if (trainRmse === null || params.regParam === undefined) return undefined;
  if (result?.outcome !== 'worse' || trainRmse > OVERFIT_RATIO * result.own) return undefined;
  return {
    code: 'overfitting',
    severity: 'warning',
    message: `The model overfits: RMSE is ${formatNumber(trainRmse)} on training rows and ${formatNumber(result.own)} on held-out rows.`,
    action: remedies.moreRegularisation(scores.experiment, params),
  };
}

function coldRows({
  coldRows: cold,
  testRows,
  params,
  predictsRatings,
  experiment,
}: Scores): Finding | undefined {
  const strategy = predictsRatings ? params.coldStartStrategy : undefined;
  const share = cold / testRows;
  const subject = `${countOf(cold, 'test row')} of ${formatCount(testRows)} (${formatPercent(share)}) had a user or item with no training row`;
  if (cold > 0 && strategy === 'nan') {
    const message = `${subject}. With coldStartStrategy nan, that makes every error metric NaN.`;
    return {
      code: 'nan-metrics',
      severity: 'warning',
      message,
      action: remedies.coldStart('drop'),
    };
  }
  if (cold > 0 && strategy === 'drop') {
    return {
      code: 'cold-rows-dropped',
      severity: share >= MANY_COLD_ROWS ? 'warning' : 'info',
      message: `${subject}, and were dropped. The scores leave out the hardest rows.`,
      action: remedies.coldStart('fallback'),
    };
  }
  if (share < MANY_COLD_ROWS) return undefined;
  return {
    code: 'many-cold-rows',
    severity: 'info',
    message: `${subject}, so the model had little to go on for them.`,
    action: remedies.denserData(experiment),
  };
}

function barelyRatedLists({ medianItemCount, experiment, params }: Scores): Finding | undefined {
  if (medianItemCount === null || medianItemCount > BARELY_RATED) return undefined;
  return {
    code: 'barely-rated-lists',
    severity: 'warning',
    message: `Half the items in the top-${experiment.k} lists have at most ${countOf(medianItemCount, 'rating')}, so their high scores rest on very little.`,
    action: remedies.betterModel(experiment, params),
  };
}

function listsBehindPopularity(scores: Scores): Finding | undefined {
  const result = standing(scores, 'popular', 'ndcg');
  if (!scores.predictsRatings || result?.outcome !== 'worse') return undefined;
  return {
    code: 'lists-behind-popularity',
    severity: 'info',
    message: `This model predicts how people would rate an item, not which they will pick: the most popular items make better top-${scores.experiment.k} lists (NDCG ${formatNumber(result.theirs)} against ${formatNumber(result.own)}).`,
    action: remedies.listModel(scores.experiment),
  };
}
