// What a visitor's stars and hearts stand for, in the units of the data.
import type { ModelSummary } from '../../src/protocol/inspection';

type Scale = ModelSummary['scale'];

const STARS = [1, 2, 3, 4, 5];

/** The rating behind each of five stars: round fifths of the top where the scale allows. */
export function starValues(scale: Scale): number[] {
  if (!scale) return STARS;
  const { min, max } = scale;
  const fifths = STARS.map((star) => (max * star) / STARS.length);
  if (min >= 0 && min <= fifths[0]) return fifths;
  return STARS.map((star) => min + ((max - min) * (star - 1)) / (STARS.length - 1));
}

/** One play is next to nothing where others have hundreds, so a like is mid-way on a log scale. */
export function likeValue(scale: Scale): number {
  if (!scale || scale.max <= 0) return 1;
  const least = scale.min > 0 ? scale.min : Math.min(1, scale.max);
  return Math.sqrt(least * scale.max);
}
