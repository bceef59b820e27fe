// How sure a difference between two models is. Both are scored on the same rows, so the
// comparison is paired; users are the independent units.
import type { BaselineName, Difference } from '../protocol/reports';
import type { ErrorScores } from './errorScores';

export type UserErrors = Pick<ErrorScores, 'metrics' | 'userRows' | 'userSquares'>;
type Gap = Pick<Difference, 'difference' | 'margin'>;

const Z_95 = 1.96;

/** A model's differences from one baseline, for those metrics that have a gap. */
export function differencesOf(
  baseline: BaselineName,
  rmse: Gap | null,
  ndcg: Gap | null,
): Difference[] {
  return [
    ...(rmse ? [{ baseline, metric: 'rmse', ...rmse } as const] : []),
    ...(ndcg ? [{ baseline, metric: 'ndcg', ...ndcg } as const] : []),
  ];
}

/** RMSE_a − RMSE_b = (MSE_a − MSE_b) / (RMSE_a + RMSE_b), with errors clustered by user. */
export function rmseGap(a: UserErrors, b: UserErrors): Gap | null {
  const [first, second] = [a.metrics.rmse, b.metrics.rmse];
  const users = a.userRows.filter(Boolean).length;
  if (typeof first !== 'number' || typeof second !== 'number' || users < 2) return null;
  const mseGap = first ** 2 - second ** 2;
  let [rows, scatter] = [0, 0];
  a.userRows.forEach((count, user) => {
    rows += count;
    scatter += (a.userSquares[user] - b.userSquares[user] - mseGap * count) ** 2;
  });
  const standardError = Math.sqrt((scatter * users) / (users - 1)) / rows;
  return { difference: first - second, margin: (Z_95 * standardError) / (first + second || 1) };
}

/** The mean of a − b over paired values. */
export function meanGap(a: number[], b: number[]): Gap | null {
  if (a.length < 2) return null;
  const { mean, stddev } = meanAndDeviation(a.map((value, at) => value - b[at]));
  return { difference: mean, margin: (Z_95 * stddev) / Math.sqrt(a.length) };
}

/** The deviation is the sample's, and 0 for a single value. */
export function meanAndDeviation(values: number[]): { mean: number; stddev: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const scatter = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, stddev: Math.sqrt(scatter / Math.max(1, values.length - 1)) };
}
