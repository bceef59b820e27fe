import { UserError } from '../../protocol/errors';
import { gain, type MetricName } from '../../protocol/experimentDefaults';
import { gapBetween } from '../metrics/margins';
import { Stopwatch } from '../stopwatch';
import type { Validation } from './validator';

/** One entrant's turn in a search. A failure is a result, unless it is ours, fatal or a cancellation. */
export async function attempt<T>(
  work: () => Promise<T>,
): Promise<{ result: T | null; seconds: number; error?: string }> {
  const stopwatch = new Stopwatch();
  try {
    return { result: await stopwatch.time(work), seconds: stopwatch.seconds };
  } catch (error) {
    if (
      !(error instanceof UserError) ||
      error.details.isFatal ||
      error.code === 'cancelled' ||
      error.code === 'disconnected'
    )
      throw error;
    return { result: null, seconds: stopwatch.seconds, error: error.message };
  }
}

/** The position of the first of the best, or -1. An entrant without a score never wins. */
export function bestOf(scores: (Pick<Validation, 'mean'> | null)[], metric: MetricName): number {
  const gains = scores.map((score) =>
    score && Number.isFinite(score.mean) ? gain(metric, score.mean) : -Infinity,
  );
  const best = gains.reduce((most, next) => Math.max(most, next), -Infinity);
  return best === -Infinity ? -1 : gains.indexOf(best);
}

/** The 95% margin of the difference between two entrants, if it can be told. */
export function marginBetween(a: Validation, b: Validation, metric: MetricName): number | null {
  return gapBetween(metric, a.users, b.users)?.margin ?? null;
}
