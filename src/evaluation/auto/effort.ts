// Effort is counted in work, not in seconds, so that a seed gives one result on any machine.
import { estimateListSeconds, estimateSeconds } from '../../models/estimate';
import type { Shape } from '../../models/recommender';
import type { ModelDescription } from '../../protocol/algorithms';
import type { Effort } from '../../protocol/experimentDefaults';

export interface Budget {
  /** A member is left out when one fit, with a list for every user, is more work. */
  member: number;
  /** A member whose one fit is more work is not fitted again to choose its parameters. */
  tuning: number;
  /** In a search for ratings, Bayesian ALS makes more sweeps than usual up to this much work. */
  chain: number;
  /** The users that judge a member's parameters. */
  judges: number;
  /** The ranker learns from this many users' lists, cut from at most this many folds. */
  lists: number;
  folds: number;
}

export const BUDGETS: Record<Effort, Budget> = {
  quick: { member: 12, tuning: 0, chain: 0, judges: 1000, lists: 3000, folds: 1 },
  normal: { member: 60, tuning: 2.5, chain: 9, judges: 2500, lists: 16_000, folds: 3 },
  thorough: { member: 600, tuning: 45, chain: 60, judges: 6000, lists: 32_000, folds: 6 },
};

/** The unit of work is a second on two cores of a recent laptop. */
export function workOf(model: ModelDescription, shape: Shape, lists = 0): number {
  return estimateSeconds(model, shape, 2) + lists * estimateListSeconds(model, shape, 2);
}
