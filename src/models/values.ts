// How the numbers in a ratings matrix are transformed before fitting.
import { momentsOf, type Moments } from '../core/moments';
import { inSlices } from '../core/slices';
import type { Params } from '../protocol/algorithms';
import type { Job } from '../protocol/job';

/** rating = offset + unit · (the value that is fitted) */
export interface Scaling {
  offset: number;
  unit: number;
}

export function scalingFor(
  method: Params['scaling'],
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
