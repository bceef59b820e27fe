import { momentsOf } from '../../core/moments';
import { asWritten } from '../../core/sparse';
import type { Histogram, HistogramScale, Summary } from '../../protocol/datasetReport';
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
    q1: quantileOf(tally, 0.25),
    median: quantileOf(tally, 0.5),
    q3: quantileOf(tally, 0.75),
    max: asWritten(max),
  };
}

export function quantileOf(tally: Tally, share: number): number {
  const rank = share * (tally.total - 1);
  const [below, above] = [valueAt(tally, Math.floor(rank)), valueAt(tally, Math.ceil(rank))];
  return below + (above - below) * (rank % 1);
}

function valueAt({ values, counts }: Tally, rank: number): number {
  let at = 0;
  for (let seen = counts[0]; seen <= rank; seen += counts[at]) at++;
  return asWritten(values[at]);
}

/** On an even scale, a long tail would squeeze most of the values into a bar or two. */
export function scaleOf(tally: Tally): HistogramScale {
  const reach = Math.max(-tally.values[0], tally.values[tally.values.length - 1]);
  const usual = Math.max(-quantileOf(tally, 0.25), quantileOf(tally, 0.5));
  return reach > MOST_EXACT_BINS && reach > 10 * usual ? 'log' : 'linear';
}

/** One bin a value if there are few; else even bins, or 1-2-5 steps if there is a long tail. */
export function histogramOf(tally: Tally, { mayBeExact = true } = {}): Histogram {
  const values = tally.values.map(asWritten);
  const [min, max] = [values[0], values[values.length - 1]];
  if (min === max || (mayBeExact && values.length <= MOST_EXACT_BINS)) {
    return values.map((value, at) => ({ from: value, to: value, count: tally.counts[at] }));
  }
  const edges = scaleOf(tally) === 'log' ? growingEdges(min, max) : evenEdges(min, max);
  const bins = edges.slice(1).map((to, at) => ({ from: edges[at], to, count: 0 }));
  let bin = 0;
  values.forEach((value, at) => {
    while (bin < bins.length - 1 && value >= bins[bin].to) bin++;
    bins[bin].count += tally.counts[at];
  });
  return bins;
}

/** About twenty bins of a round width. The last one includes its upper edge. */
export function evenEdges(min: number, max: number): number[] {
  const rough = (max - min) / MOST_EXACT_BINS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(min / step);
  const length = Math.max(1, Math.ceil(max / step) - first) + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

/** Steps of 1, 2, 5 each way from zero, since returns are negative, or tenfold if those are many. */
function growingEdges(min: number, max: number): number[] {
  const edgesBy = (steps: number[]): number[] => {
    const sizes: number[] = [];
    for (let at = 0; (sizes.at(-1) ?? 0) <= Math.max(max, -min); at++)
      sizes.push(steps[at % steps.length] * 10 ** Math.floor(at / steps.length));
    const edges = [...sizes.map((size) => -size).reverse(), 0, ...sizes];
    const first = edges.findLastIndex((edge) => edge <= min);
    return edges.slice(first, edges.findIndex((edge) => edge > max) + 1);
  };
  const fine = edgesBy(ROUND_STEPS);
  return fine.length <= MOST_EXACT_BINS + 1 ? fine : edgesBy([1]);
}
