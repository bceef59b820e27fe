// From the sums and hits that Spark measured to a model's metrics, with what their margins need.
import { NO_ERRORS } from '../../evaluation/metrics/errorScores';
import { emptyTotals, meanOf, total } from '../../evaluation/metrics/margins';
import { rankingMetrics } from '../../evaluation/metrics/rankingMetrics';
import { RankingScores } from '../../evaluation/metrics/rankingScores';
import type { Scores } from '../../evaluation/metrics/scorecard';
import { isErrorMetric } from '../../protocol/experimentDefaults';
import type { Errors, Lists, Measured, ModelName } from '../../spark/operations';

/** Totals are kept by user. Past this many users, several share one, which leaves margins valid. */
export const USER_GROUPS = 20_000;

export function scoresOf({ errors, lists }: Measured, model: ModelName, k: number): Scores {
  const isRated = model === 'als' || model === 'mean' || model === 'bias';
  const ofErrors = errors && isRated ? errorScores(errors, model) : null;
  const ofLists = lists.length > 0 && model !== 'mean' ? listScores(lists, model, k) : null;
  return {
    metrics: { ...ofErrors?.metrics, ...ofLists?.metrics },
    byUser: (metric) => (isErrorMetric(metric) ? ofErrors : ofLists)?.byUser(metric) ?? null,
  };
}

function errorScores({ groups, variance }: Errors, model: ModelName): Scores {
  if (groups.length === 0) return { metrics: NO_ERRORS, byUser: () => null };
  const [squares, absolutes] = [0, 1].map((part) => {
    const totals = emptyTotals(USER_GROUPS);
    for (const { group, rows, [model]: sums } of groups) {
      totals.counts[group] = rows;
      totals.sums[group] = sums?.[part] ?? NaN;
    }
    return totals;
  });
  const { sums, counts } = squares;
  const r2 = variance ? { sums: sums.map((sum, at) => counts[at] - sum / variance), counts } : null;
  const mse = meanOf(squares);
  return {
    metrics: { rmse: Math.sqrt(mse), mse, mae: meanOf(absolutes), r2: r2 && meanOf(r2) },
    byUser: (metric) => (metric === 'r2' ? r2 : metric === 'mae' ? absolutes : squares),
  };
}

function listScores(lists: Lists[], model: ModelName, k: number): Scores {
  const scores = new RankingScores(USER_GROUPS);
  for (const { users, hits } of lists) {
    const own = hits.filter(([name]) => name === model);
    const ranksOf = new Map(own.map(([, user, ranks]) => [user, ranks]));
    for (const [user, relevantItems] of users) {
      const isHit: boolean[] = [];
      for (const rank of ranksOf.get(user) ?? []) isHit[rank - 1] = true;
      scores.addList(user % USER_GROUPS, rankingMetrics(isHit, relevantItems, k));
    }
  }
  const coverages = lists.map(
    ({ users, spread }) => users.length * (spread.find(([name]) => name === model)?.[1] ?? 0),
  );
  const coverage = total(coverages) / total(lists.map(({ users }) => users.length));
  return { metrics: { ...scores.metrics, coverage }, byUser: (metric) => scores.byUser(metric) };
}
