// What the numbers in a ratings matrix are like, and how they are transformed before fitting.
import { oncePer } from '../core/lazy';
import { inSlices } from '../core/slices';
import type { Job } from '../protocol/job';
import type { ParamValues } from '../protocol/parameters';

interface Moments {
  mean: number;
  stddev: number;
  min: number;
  max: number;
}

/** Remembered for each array, since every fit on the same rows asks. */
export const momentsOf = oncePer(measure);

function measure(values: Float32Array): Moments {
  if (values.length === 0) return { mean: 0, stddev: 0, min: 0, max: 0 };
  // Measured from the first value, so that a large common offset costs no precision.
  const origin = values[0];
  let [sum, squares, min, max] = [0, 0, origin, origin];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    sum += value - origin;
    squares += (value - origin) * (value - origin);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const shift = sum / values.length;
  const variance = (squares - sum * shift) / Math.max(1, values.length - 1);
  return { mean: origin + shift, stddev: Math.sqrt(Math.max(0, variance)), min, max };
}

/** rating = offset + unit · (the value that is fitted) */
export interface Scaling {
  offset: number;
  unit: number;
}

export function scalingFor(
  method: ParamValues['scaling'],
  { mean, stddev, min, max }: Moments,
): Scaling {
  if (method === 'z-score') return { offset: mean, unit: stddev || 1 };
  if (method === 'min-max') return { offset: min, unit: max - min || 1 };
  return { offset: 0, unit: 1 };
}

export function applyScaling(
  values: Float32Array,
  { offset, unit }: Scaling,
  job: Job,
): Promise<void> {
  return inSlices(values.length, job, (start, end) => {
    for (let at = start; at < end; at++) values[at] = (values[at] - offset) / unit;
  });
}

/** log(1 + |count|), keeping the sign of a dislike. */
export function logCount(count: number): number {
  return Math.sign(count) * Math.log1p(Math.abs(count));
}

/** Whether a few huge counts would drown the rest. */
export function isHeavyTailed(values: Float32Array): boolean {
  const { mean, max } = momentsOf(values);
  return max > 10 && max > 10 * mean;
}
