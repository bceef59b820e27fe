// The prediction is the mean of user · item over the sweeps. Keeping every draw would be huge, and
// one mean of all draws blurs, as the factors slowly rotate. So draws are averaged within a few
// windows of consecutive sweeps, and the windows' means stand side by side as one wider model.
import { rowLengths, type SparseMatrix } from '../../core/sparse';
import type { Factors } from '../recommender';
import type { ChainSide } from './chainSide';

export const WINDOWS = 4;

export class SideMean {
  readonly factors: Float32Array;
  readonly biases: Float32Array;

  constructor(private readonly chain: ChainSide) {
    const { entries, rank } = chain.side;
    this.factors = new Float32Array(entries.rowCount * rank * WINDOWS);
    this.biases = new Float32Array(entries.rowCount);
  }

  /** Takes over what the chain has summed during the last `sweeps` sweeps. */
  closeWindow(window: number, sweeps: number): void {
    const { meanSums, width, side } = this.chain;
    const { rank } = side;
    const factorShare = 1 / (sweeps * Math.sqrt(WINDOWS));
    for (let row = 0; row < this.biases.length; row++) {
      const target = (row * WINDOWS + window) * rank;
      for (let i = 0; i < rank; i++)
        this.factors[target + i] = factorShare * meanSums[row * width + i];
      this.biases[row] += meanSums[row * width + rank] / (sweeps * WINDOWS);
    }
    meanSums.fill(0);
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
