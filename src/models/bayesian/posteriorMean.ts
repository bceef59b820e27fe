// The prediction is the mean of user · item over the sweeps. Keeping every draw would be huge, and
// one mean of all draws blurs, as the factors slowly rotate. So draws are averaged within a few
// windows of consecutive sweeps, and the windows' means stand side by side as one wider model.
import type { FactorSide } from '../../compute/factorSide';
import { rowLengths, type SparseMatrix } from '../../core/sparse';
import type { Factors } from '../recommender';

export const WINDOWS = Number(process.env.W ?? 4);

export class SideMean {
  readonly factors: Float32Array;
  readonly biases: Float32Array;

  constructor(private readonly side: FactorSide) {
    this.factors = new Float32Array(side.entries.rowCount * side.rank * WINDOWS);
    this.biases = new Float32Array(side.entries.rowCount);
  }

  /** Adds the current draw, one of `draws` in its window. */
  add(window: number, draws: number): void {
    const { entries, rank, stride, factors, biases } = this.side;
    const factorShare = 1 / (draws * Math.sqrt(WINDOWS));
    const sums = this.factors;
    for (let row = 0; row < entries.rowCount; row++) {
      const target = (row * WINDOWS + window) * rank;
      for (let i = 0; i < rank; i++) sums[target + i] += factorShare * factors[row * stride + i];
      this.biases[row] += (biases?.[row] ?? 0) / (draws * WINDOWS);
    }
  }
}

/**
 * Re-expresses the same predictions so that all zeros, which is what an unknown user or item gets,
 * stands for a typical little-rated one: those are the best guide to the ones not yet seen.
 */
export function centreOnNewcomers(
  rank: number,
  users: SideMean,
  items: SideMean,
  { byUser, byItem }: { byUser: SparseMatrix; byItem: SparseMatrix },
): Factors {
  const [userCounts, itemCounts] = [rowLengths(byUser), rowLengths(byItem)];
  const offset =
    centre(rank, users, userCounts, items, itemCounts) +
    centre(rank, items, itemCounts, users, userCounts);
  return {
    rank,
    offset,
    userFactors: users.factors,
    itemFactors: items.factors,
    userBias: users.biases,
    itemBias: items.biases,
  };
}

/** x·y = (x − c)·y + c·y, and the last term joins the other side's bias. Returns the bias removed. */
function centre(
  rank: number,
  side: SideMean,
  counts: Uint32Array,
  other: SideMean,
  otherCounts: Uint32Array,
): number {
  const rated = counts.filter((count) => count > 0).sort();
  const few = rated[Math.floor(rated.length / 10)];
  const newcomers = counts
    .map((_, row) => row)
    .filter((row) => counts[row] > 0 && counts[row] <= few);
  const centroid = new Float64Array(rank);
  let bias = 0;
  for (const row of newcomers) {
    for (let i = 0; i < rank; i++) centroid[i] += side.factors[row * rank + i] / newcomers.length;
    bias += side.biases[row] / newcomers.length;
  }
  counts.forEach((count, row) => {
    if (count === 0) return;
    for (let i = 0; i < rank; i++) side.factors[row * rank + i] -= centroid[i];
    side.biases[row] -= bias;
  });
  otherCounts.forEach((_, row) => {
    for (let i = 0; i < rank; i++) other.biases[row] += centroid[i] * other.factors[row * rank + i];
  });
  return bias;
}
