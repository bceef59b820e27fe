// How much higher than usual a user rated at some time, from the drift at their own ratings.
import type { SparseMatrix } from '../../core/sparse';
import type { Tensors } from '../../core/storedModel';
import { floatsOf, indicesOf } from '../tensors';

/** In seconds: a run of ratings, a sitting, and about a month. A path forgets over its own scale. */
export const TIME_SCALES = [60, 3600, 3e6];

const PATHS = TIME_SCALES.length;
const NO_DECAYS = TIME_SCALES.map(() => 0);

export function decaysOver(seconds: number): number[] {
  return TIME_SCALES.map((scale) => Math.exp(-seconds / scale));
}

/** Whole seconds from 1970 to 2106. A row without a time counts as the oldest. */
export function asSeconds(time: number): number {
  return Math.min(Math.max(0, Math.floor(time) || 0), 2 ** 32 - 1);
}

export class Drift {
  private constructor(
    private readonly offsets: Uint32Array,
    /** Each user's times in rising order, and the mean of each path at each of them. */
    private readonly times: Uint32Array,
    private readonly means: Float32Array,
  ) {}

  /** Null for a model that was fitted without times. */
  static of(tensors: Tensors, { offsets, values }: SparseMatrix): Drift | null {
    if (!('drift' in tensors)) return null;
    const times = indicesOf(tensors, 'driftTimes', Infinity, values.length);
    return new Drift(offsets, times, floatsOf(tensors, 'drift', values.length * PATHS));
  }

  /** Over the user's ratings. Their stored bias includes it, so that a score needs no time. */
  usual(user: number): number {
    const [start, end] = [this.offsets[user], this.offsets[user + 1]];
    const own = this.means.subarray(start * PATHS, end * PATHS);
    return own.reduce((sum, mean) => sum + mean, 0) / (end - start || 1);
  }

  /**
   * A path is Markov, so only its values p before and q after count. With the decays a and b from
   * those, its mean is (a(1 − b²)·p + b(1 − a²)·q) / (1 − a²b²).
   */
  at(user: number, time: number): number {
    const { times, means } = this;
    const [start, end, seconds] = [this.offsets[user], this.offsets[user + 1], asSeconds(time)];
    let next = start;
    for (let high = end; next < high;) {
      const middle = (next + high) >>> 1;
      if (times[middle] < seconds) next = middle + 1;
      else high = middle;
    }
    const before = next > start ? decaysOver(seconds - times[next - 1]) : NO_DECAYS;
    const after = next < end ? decaysOver(times[next] - seconds) : NO_DECAYS;
    return before.reduce((sum, a, path) => {
      const b = after[path];
      const p = a && a * (1 - b * b) * means[(next - 1) * PATHS + path];
      const q = b && b * (1 - a * a) * means[next * PATHS + path];
      return sum + (p + q) / (1 - (a * b) ** 2);
    }, 0);
  }
}
