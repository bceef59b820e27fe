// The range in which a true rating will probably fall. How far each end lies from the prediction is
// linear in a few signs of doubt, with slopes that were learned on validation rows.
import { momentsOf } from '../core/moments';
import type { RangeSlopes } from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import type { RatingRange } from '../protocol/inspection';
import type { Model } from './model';

/** A user's own spread is damped as if they had this many more ratings, of the usual spread. */
const SPREAD_DAMPING = 5;

/** For one person's ratings, the signs of doubt about a prediction, in standard deviations. */
export function doubtsOf(
  { data, itemCounts }: Model,
  own: Float32Array,
): (item: number, prediction: number) => number[] {
  const { mean, stddev } = momentsOf(data.ratings.values);
  const unit = stddev || 1;
  const squares = own.length > 0 ? own.length * (momentsOf(own).stddev / unit) ** 2 : 0;
  const spread = Math.sqrt((squares + SPREAD_DAMPING) / (own.length + SPREAD_DAMPING));
  return (item, prediction) => {
    const level = (prediction - mean) / unit;
    const newness = [own.length, itemCounts[item] ?? 0].map((count) => 1 / Math.sqrt(1 + count));
    return [1, level, level * level, spread, ...newness];
  };
}

/** It always holds the prediction, and stays on the scale. */
export function rangeAround(
  model: Model,
  { share, below, above }: RangeSlopes,
  doubts: number[],
  prediction: number,
): RatingRange {
  if (below.length !== doubts.length || above.length !== doubts.length)
    throw new UserError(`Each end of a range needs ${doubts.length} slopes.`);
  const distance = (slopes: number[]): number =>
    Math.max(
      0,
      slopes.reduce((sum, slope, at) => sum + slope * doubts[at], 0),
    );
  const low = model.clipped(prediction - distance(below));
  return { low, high: model.clipped(prediction + distance(above)), share };
}

/** Null for a model that has learned no ranges. */
export function rangesFor(
  model: Model,
  user: number,
): ((item: number, prediction: number) => RatingRange) | null {
  const { range } = model.description.params;
  if (!range) return null;
  const doubts = doubtsOf(model, model.historyOf(user).values);
  return (item, prediction) => rangeAround(model, range, doubts(item, prediction), prediction);
}
