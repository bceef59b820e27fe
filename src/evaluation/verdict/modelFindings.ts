// What a model's scores say is wrong with it.
import {
  ALGORITHMS,
  allModelsIn,
  type ModelDescription,
  type AlgorithmName,
  type Params,
} from '../../protocol/algorithms';
import type { Experiment } from '../../protocol/experiment';
import { mainMetric, METRICS } from '../../protocol/experimentDefaults';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount, formatNumber, formatPercent } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { SplitSummary } from '../../protocol/reports';
import { isCold } from '../../protocol/splits';
import { standings, type Scored } from '../../protocol/standing';
import * as remedies from './remedies';
import { BASELINE_PHRASES } from './verdict';

export interface ModelFacts extends Scored {
  experiment: Experiment;
  algorithm: AlgorithmName;
  /** As they were used. */
  params: Params;
  predictsRatings: boolean;
  split: SplitSummary;
  testRows: number;
  coldRows: number;
  /** Null where it was not measured. */
  trainRmse: number | null;
  /** The median number of training ratings of the items in the top-k lists. */
  medianItemCount: number | null;
}

const MANY_COLD_ROWS = 0.1;
const BARELY_RATED = 3;
/** Training error below this share of test error, in a model that does not beat the biases. */
const OVERFIT_RATIO = 0.75;

export function modelFindings(facts: ModelFacts): Finding[] {
  const checks = isCold(facts.split.method)
    ? [lostToBaseline, coldRows, blindToNewcomers]
    : [lostToBaseline, overfitting, coldRows, barelyRatedLists, listsBehindBaseline];
  return checks.flatMap((check) => check(facts) ?? []);
}

function lostToBaseline(facts: ModelFacts): Finding | undefined {
  const { predictsRatings, experiment } = facts;
  const metric = mainMetric(predictsRatings);
  const losses = standings(facts, metric).filter(
    ({ outcome, baseline }) => outcome === 'worse' && baseline !== experiment.algorithm,
  );
  const loss = losses.find(({ baseline }) => baseline === 'mean') ?? losses.at(0);
  if (!loss || experiment.algorithm === 'mean') return undefined;
  const { baseline, own, theirs } = loss;
  return {
    code: `worse-than-${baseline === 'bias' ? 'biases' : baseline}`,
    severity: 'warning',
    message: `This model is worse than ${BASELINE_PHRASES[baseline]}: ${METRICS[metric].label} ${formatNumber(own)} against ${formatNumber(theirs)}.`,
    action: predictsRatings
      ? remedies.betterRatings(experiment)
      : baseline === 'chance'
        ? undefined
        : remedies.train(`Train ${ALGORITHMS[baseline].label}`, baseline, experiment),
  };
}

function overfitting(facts: ModelFacts): Finding | undefined {
  const { trainRmse, params } = facts;
  const result = standings(facts, 'rmse').find(({ baseline }) => baseline === 'bias');
  if (trainRmse === null || params.regParam === undefined) return undefined;
  if (result?.outcome !== 'worse' || trainRmse > OVERFIT_RATIO * result.own) return undefined;
  return {
    code: 'overfitting',
    severity: 'warning',
    message: `The model overfits: RMSE is ${formatNumber(trainRmse)} on training rows and ${formatNumber(result.own)} on held-out rows.`,
    action: remedies.moreRegularisation(facts.experiment, params),
  };
}

function coldRows(facts: ModelFacts): Finding | undefined {
  const { coldRows: cold, testRows, params, predictsRatings } = facts;
  const strategy = predictsRatings ? params.coldStartStrategy : undefined;
  const share = cold / testRows;
  const subject = `${countOf(cold, 'test row')} of ${formatCount(testRows)} (${formatPercent(share)}) had a user or item with no training row`;
  if (cold > 0 && strategy === 'nan') {
    return {
      code: 'nan-metrics',
      severity: 'warning',
      message: `${subject}. With ${setting('params.coldStartStrategy', 'nan')}, that makes every error metric NaN.`,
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
  if (share < MANY_COLD_ROWS || isCold(facts.split.method)) return undefined;
  // Leaving such users and items out would only change the question, so nothing is offered.
  const message = `${subject}, so the model had little to go on for them. The baselines had as little.`;
  return { code: 'many-cold-rows', severity: 'info', message };
}

const FOR_NEWCOMERS = {
  'new-items': {
    algorithm: 'content',
    message: 'This model does not use the features of items, so it cannot recommend a new one.',
  },
  'new-users': {
    algorithm: 'attributes',
    message: 'This model does not use the attributes of users, so all new users get the same list.',
  },
} as const;

function blindToNewcomers({
  split,
  experiment,
  algorithm,
  params,
}: ModelFacts): Finding | undefined {
  if (!isCold(split.method)) return undefined;
  const models = allModelsIn(params.picks ?? { algorithm, params });
  const serves = (model: ModelDescription): boolean =>
    model.params.useFeatures ?? ALGORITHMS[model.algorithm].serves === split.method;
  if (models.some(serves)) return undefined;
  const { algorithm: better, message } = FOR_NEWCOMERS[split.method];
  const action = remedies.train(`Train ${ALGORITHMS[better].label}`, better, experiment);
  return { code: 'blind-to-newcomers', severity: 'warning', message, action };
}

function barelyRatedLists(facts: ModelFacts): Finding | undefined {
  const { medianItemCount, experiment, predictsRatings } = facts;
  if (medianItemCount === null || medianItemCount > BARELY_RATED) return undefined;
  return {
    code: 'barely-rated-lists',
    severity: 'warning',
    message: `Half the items in the top-${experiment.k} lists have at most ${countOf(medianItemCount, 'rating')}, so their high scores rest on very little.`,
    action: predictsRatings ? remedies.betterLists(experiment) : undefined,
  };
}

function listsBehindBaseline(facts: ModelFacts): Finding | undefined {
  const loss = standings(facts, 'ndcg').find(({ outcome }) => outcome === 'worse');
  if (!facts.predictsRatings || !loss) return undefined;
  const cause = facts.params.picks
    ? 'Its picks lose to a baseline'
    : 'This model predicts how people would rate an item, not which they will pick';
  return {
    code: 'lists-behind-popularity',
    severity: 'info',
    message: `${cause}: ${BASELINE_PHRASES[loss.baseline]} makes better top-${facts.experiment.k} lists (NDCG ${formatNumber(loss.theirs)} against ${formatNumber(loss.own)}).`,
    action: remedies.betterLists(facts.experiment),
  };
}
