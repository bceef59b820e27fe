import { yieldIfDue } from '../../core/yielding';
import { momentsOf } from '../../core/moments';
import type { SparseMatrix, SparseRow } from '../../core/sparse';
import type { Job } from '../../protocol/job';
import { itemCountsOf } from '../shape';

/** rating ≈ mean + userBias + itemBias */
export interface Biases {
  mean: number;
  userBias: Float32Array;
  itemBias: Float32Array;
}

/** The damping that models use when biases are only their starting point or fallback. */
export const DEFAULT_DAMPING = 3;
const SWEEPS = 5;

export function fitBiases(ratings: SparseMatrix, damping = DEFAULT_DAMPING): Biases {
  return [...biasSweeps(ratings, damping)][SWEEPS];
}

/** As `fitBiases`, without holding up the thread. */
export async function fitBiasesGradually(
  ratings: SparseMatrix,
  damping: number,
  job: Job,
): Promise<Biases> {
  const sweeps = [];
  for (const biases of biasSweeps(ratings, damping)) {
    sweeps.push(biases);
    await yieldIfDue(job);
  }
  return sweeps[SWEEPS];
}

/** Ridge regression by alternating: bias = Σ residuals / (n + damping), items first. */
function* biasSweeps(ratings: SparseMatrix, damping: number): Generator<Biases> {
  const { offsets, columns, values, rowCount, columnCount } = ratings;
  const { mean } = momentsOf(values);
  const counts = itemCountsOf(ratings);
  const [userBias, itemBias] = [new Float32Array(rowCount), new Float32Array(columnCount)];
  const itemSums = new Float64Array(columnCount);

  // One pass over a user's entries serves both sides. The first pass only starts the items' sums.
  function visit(user: number, solve: boolean): void {
    const [first, last] = [offsets[user], offsets[user + 1]];
    let sum = 0;
    if (solve)
      for (let at = first; at < last; at++) sum += values[at] - mean - itemBias[columns[at]];
    userBias[user] = sum / (last - first + damping || 1);
    const expected = mean + userBias[user];
    for (let at = first; at < last; at++) itemSums[columns[at]] += values[at] - expected;
  }

  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    itemSums.forEach((sum, item) => (itemBias[item] = sum / (counts[item] + damping || 1)));
    itemSums.fill(0);
    for (let user = 0; user < rowCount; user++) visit(user, sweep > 0);
    yield { mean, userBias, itemBias };
  }
}

/** The bias of someone with this history, given the items'. */
export function biasFor(
  { columns, values }: SparseRow,
  { mean, itemBias }: Pick<Biases, 'mean' | 'itemBias'>,
  damping = DEFAULT_DAMPING,
): number {
  const sum = values.reduce((total, value, at) => total + value - mean - itemBias[columns[at]], 0);
  return sum / (values.length + damping || 1);
}
