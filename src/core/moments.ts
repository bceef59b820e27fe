import { oncePer } from './lazy';

/** The deviation is the sample's. */
export interface Moments {
  mean: number;
  stddev: number;
  min: number;
  max: number;
}

type Numbers = Float32Array | Uint32Array;

/** Differences from `origin` are summed, so that a large common offset costs no precision. */
interface Sums {
  origin: number;
  sum: number;
  squares: number;
  min: number;
  max: number;
}

/** V8 makes a function that is called often five times as fast as one caught in a long loop. */
const SLICE = 1 << 14;

/** Remembered for each array, since its statistics and every fit on it ask. */
export const momentsOf = oncePer((values: Numbers): Moments => {
  const count = values.length;
  if (count === 0) return { mean: 0, stddev: 0, min: 0, max: 0 };
  const sums = { origin: values[0], sum: 0, squares: 0, min: Infinity, max: -Infinity };
  for (let start = 0; start < count; start += SLICE)
    accumulate(sums, values.subarray(start, start + SLICE));
  const { origin, sum, squares, min, max } = sums;
  const variance = (squares - (sum * sum) / count) / Math.max(1, count - 1);
  return { mean: origin + sum / count, stddev: Math.sqrt(Math.max(0, variance)), min, max };
});

function accumulate(sums: Sums, values: Numbers): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const difference = value - sums.origin;
    sums.sum += difference;
    sums.squares += difference * difference;
    if (value < sums.min) sums.min = value;
    if (value > sums.max) sums.max = value;
  }
}
