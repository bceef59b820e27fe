// Effort is counted in work, not in seconds, so that a seed gives one result on any machine.
import { estimateSeconds } from '../../models/estimate';
import type { Shape } from '../../models/recommender';
import type { ModelDescription } from '../../protocol/algorithms';
import type { Effort } from '../../protocol/experimentDefaults';

export interface Budget {
  /** A member whose one fit is more work is left out. */
  fit: number;
  /** A member whose one fit is more work is not fitted again to choose its parameters. */
  tuning: number;
  /** The users that judge a member's parameters. */
  judges: number;
  /** The ranker learns from this many users' lists, cut from at most this many folds. */
  lists: number;
  folds: number;
}

export const BUDGETS: Record<Effort, Budget> = {
  quick: { fit: 8, tuning: 0, judges: 1000, lists: 3000, folds: 1 },
  normal: { fit: 45, tuning: 2.5, judges: 2500, lists: 8000, folds: 3 },
  thorough: { fit: 400, tuning: 45, judges: 6000, lists: 20_000, folds: 6 },
};

/** The unit of work is a second on two cores of a recent laptop. */
export function workOf(model: ModelDescription, shape: Shape): number {
  return estimateSeconds(model, shape, 2);
}
