// From the sums and hits that Spark measured to the report that every front end shows.
import { asWritten } from '../../core/sparse';
import { baselinesFor, conclude } from '../../evaluation/conclusion';
import {
  differencesOf,
  meanAndDeviation,
  meanGap,
  rmseGap,
  type UserErrors,
} from '../../evaluation/differences';
import { NO_ERRORS } from '../../evaluation/errorScores';
import { rankingMetrics, type RankingMetrics } from '../../evaluation/rankingMetrics';
import type { Experiment } from '../../protocol/experiment';
import type { Params } from '../../protocol/parameters';
import type { BaselineName, Difference, Evaluation, Metrics } from '../../protocol/reports';
import type { Errors, Lists, Measured, ModelName } from '../../spark/operations';

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export function metricsOf({ errors, lists }: Measured, model: ModelName, k: number): Metrics {
  return { ...errorMetrics(errors, model), ...listMetrics(lists, model, k) };
}

export function coldRowsOf({ sizes }: Measured): number {
  return total(fitted(sizes).map(({ test, warm }) => test - warm));
}

export function evaluationOf(
  measured: Measured,
  { experiment, params, ratings }: { experiment: Experiment; params: Params; ratings: number },
): Evaluation {
  const { errors, lists } = measured;
  const { k } = experiment;
  const predictsRatings = !params.implicitPrefs;
  return conclude({
    experiment,
    params,
    predictsRatings,
    ratings,
    splits: fitted(measured.sizes),
    metrics: metricsOf(measured, 'als', k),
    baselines: baselinesFor(predictsRatings).map((name) => ({
      name,
      metrics: metricsOf(measured, name, k),
      differences: differencesFrom(name, measured, k),
    })),
    trainRmse: measured.trainRmse ?? null,
    medianItemCount: lists.at(0)?.spread.find(([model]) => model === 'als')?.[2] ?? null,
    rankedUsers: total(lists.map(({ users }) => users.length)),
    eligibleUsers: total(lists.map((split) => split.eligibleUsers)),
    learningCurve: [],
    errorByRating: (errors?.byRating ?? []).map((level) => ({
      ...level,
      rating: asWritten(level.rating),
    })),
  });
}

function fitted(sizes: Measured['sizes']): Measured['sizes'] {
  return sizes.filter(({ train, test }) => train > 0 && test > 0);
}

function errorMetrics(errors: Errors | undefined, model: ModelName): Metrics {
  const own = errors?.models[model];
  if (!errors || !own) return {};
  const { mse, mae } = own;
  if (mse === null) return NO_ERRORS;
  return { rmse: Math.sqrt(mse), mse, mae, r2: errors.variance ? 1 - mse / errors.variance : null };
}

/** One entry for each ranked user, in the same order for every model. The mean makes no lists. */
function userMetrics(lists: Lists[], model: ModelName, k: number): RankingMetrics[] {
  if (model === 'mean') return [];
  return lists.flatMap(({ users, hits }) => {
    const own = hits.filter(([name]) => name === model);
    const ranksOf = new Map(own.map(([, userIndex, ranks]) => [userIndex, ranks]));
    return users.map(([userIndex, relevantItems]) => {
      const isHit: boolean[] = [];
      for (const rank of ranksOf.get(userIndex) ?? []) isHit[rank - 1] = true;
      return rankingMetrics(isHit, relevantItems, k);
    });
  });
}

function listMetrics(lists: Lists[], model: ModelName, k: number): Metrics {
  const byUser = userMetrics(lists, model, k);
  if (byUser.length === 0) return {};
  const mean = (name: keyof RankingMetrics): number =>
    meanAndDeviation(byUser.map((metrics) => metrics[name])).mean;
  const coverages = lists.map(
    ({ users, spread }) => users.length * (spread.find(([name]) => name === model)?.[1] ?? 0),
  );
  return {
    precision: mean('precision'),
    recall: mean('recall'),
    map: mean('map'),
    ndcg: mean('ndcg'),
    coverage: total(coverages) / byUser.length,
  };
}

function differencesFrom(
  baseline: BaselineName,
  { errors, lists }: Measured,
  k: number,
): Difference[] {
  const clusters = errors?.clusters ?? [];
  const errorsOf = (model: ModelName): UserErrors => ({
    metrics: errorMetrics(errors, model),
    userRows: Uint32Array.from(clusters, ({ rows }) => rows),
    userSquares: Float64Array.from(clusters, (cluster) => cluster[model]),
  });
  const ndcgsOf = (model: ModelName): number[] =>
    userMetrics(lists, model, k).map(({ ndcg }) => ndcg);
  const rmse = rmseGap(errorsOf('als'), errorsOf(baseline));
  const ndcg = baseline === 'mean' ? null : meanGap(ndcgsOf('als'), ndcgsOf(baseline));
  return differencesOf(baseline, rmse, ndcg);
}
