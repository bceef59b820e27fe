import { momentsOf } from '../../core/moments';
import { asWritten } from '../../core/sparse';
import type { Histogram, Summary } from '../../protocol/datasetReport';
import type { Tally } from './tally';

const MOST_EXACT_BINS = 25;
const ROUND_STEPS = [1, 2, 5];

/** `tally` must be that of `numbers`. Quartiles are interpolated. */
export function summarise(numbers: Float32Array | Uint32Array, tally: Tally): Summary {
  const { mean, stddev, min, max } = momentsOf(numbers);
  return {
    count: numbers.length,
    mean,
    stddev,
    min: asWritten(min),
    q1: quantile(tally, 0.25),
    median: quantile(tally, 0.5),
    q3: quantile(tally, 0.75),
    max: asWritten(max),
  };
}

function quantile(tally: Tally, share: number): number {
  const rank = share * (tally.total - 1);
  const [below, above] = [valueAt(tally, Math.floor(rank)), valueAt(tally, Math.ceil(rank))];
  return below + (above - below) * (rank % 1);
}

function valueAt({ values, counts }: Tally, rank: number): number {
  let at = 0;
  for (let seen = counts[0]; seen <= rank; seen += counts[at]) at++;
  return asWritten(values[at]);
}

/** One bin a value if there are few; else even bins, or 1-2-5 steps if there is a long tail. */
export function histogramOf(tally: Tally, { mayBeExact = true } = {}): Histogram {
  const values = tally.values.map(asWritten);
  const [min, max] = [values[0], values[values.length - 1]];
  if (min === max || (mayBeExact && values.length <= MOST_EXACT_BINS)) {
    return values.map((value, at) => ({ from: value, to: value, count: tally.counts[at] }));
  }
  const hasLongTail = min >= 0 && max > 50 && max > 10 * quantile(tally, 0.5);
  const edges = hasLongTail ? growingEdges(min, max) : evenEdges(min, max);
  const bins = edges.slice(1).map((to, at) => ({ from: edges[at], to, count: 0 }));
  let bin = 0;
  values.forEach((value, at) => {
    while (bin < bins.length - 1 && value >= bins[bin].to) bin++;
    bins[bin].count += tally.counts[at];
  });
  return bins;
}

/** About twenty bins of a round width. The last one includes its upper edge. */
function evenEdges(min: number, max: number): number[] {
  const rough = (max - min) / MOST_EXACT_BINS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(min / step);
  const length = Math.max(1, Math.ceil(max / step) - first) + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

function growingEdges(min: number, max: number): number[] {
  const edges = [0];
  for (let at = 0; edges[at] <= max; at++)
    edges.push(ROUND_STEPS[at % 3] * 10 ** Math.floor(at / 3));
  return edges.slice(edges.findLastIndex((edge) => edge <= min));
}
