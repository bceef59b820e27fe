const STARS = [1, 2, 3, 4, 5];

/** The rating that each of five stars stands for: round fifths of the top where the scale allows. */
export function starValues({ min, max }: { min: number; max: number }): number[] {
  const fifths = STARS.map((star) => (max * star) / STARS.length);
  if (min >= 0 && min <= fifths[0]) return fifths;
  return STARS.map((star) => min + ((max - min) * (star - 1)) / (STARS.length - 1));
}
