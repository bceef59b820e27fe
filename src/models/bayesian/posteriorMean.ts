// The prediction is the mean of user · item over the sweeps. Keeping every draw would be huge, and
// one mean of all draws blurs, as the factors slowly rotate. So draws are averaged within a few
// windows of consecutive sweeps, and the windows' means stand side by side as one wider model.
import { padded } from '../../compute/workspace';
import { rowLength, rowLengths, type SparseMatrix } from '../../core/sparse';
import type { Factors } from '../recommender';
import type { ChainSide } from './chainSide';
import type { Attribute } from './effects';

export const WINDOWS = 4;

/** Of rows (factors, bias) whose draws are summed in `meanSums`. */
export class WindowMeans {
  readonly factors: Float32Array;
  readonly biases: Float32Array;

  constructor(
    private readonly meanSums: Float32Array,
    private readonly rank: number,
  ) {
    const rowCount = meanSums.length / padded(rank + 1);
    this.factors = new Float32Array(rowCount * rank * WINDOWS);
    this.biases = new Float32Array(rowCount);
  }

  /** Takes over what the chain has summed during the last `sweeps` sweeps. */
  closeWindow(window: number, sweeps: number): void {
    const { meanSums, rank } = this;
    const width = padded(rank + 1);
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
 * A row without ratings is a typical newcomer, but for how its attributes differ from theirs. This
 * puts that difference among the side's sums, and starts the attributes' own sums anew.
 */
export function placeUnrated({ side, meanSums, width }: ChainSide, attributes: Attribute[]): void {
  const { entries } = side;
  const newcomers = newcomersOf(rowLengths(entries));
  for (const { matrix, group } of attributes) {
    const addEffect = (row: number, share: number, target: Float32Array): void => {
      for (let at = matrix.offsets[row]; at < matrix.offsets[row + 1]; at++) {
        const [amount, first] = [share * matrix.values[at], matrix.columns[at] * width];
        for (let i = 0; i < width; i++) target[i] += amount * group.meanSums[first + i];
      }
    };
    const typical = new Float32Array(width);
    for (const row of newcomers) addEffect(row, 1 / newcomers.length, typical);
    for (let row = 0; row < entries.rowCount; row++) {
      if (rowLength(entries, row) > 0 || rowLength(matrix, row) === 0) continue;
      const target = meanSums.subarray(row * width, (row + 1) * width);
      typical.forEach((effect, i) => (target[i] -= effect));
      addEffect(row, 1, target);
    }
    group.meanSums.fill(0);
  }
}

/** The tenth of the rated rows that have the fewest ratings. */
function newcomersOf(counts: Uint32Array): Uint32Array {
  const rated = counts.filter((count) => count > 0).sort();
  const few = rated[Math.floor(rated.length / 10)];
  return counts.map((_, row) => row).filter((row) => counts[row] > 0 && counts[row] <= few);
}

/**
 * Re-expresses the same predictions so that all zeros, which is what an unknown user or item gets,
 * stands for a typical little-rated one: those are the best guide to the ones not yet seen.
 */
export function centreOnNewcomers(
  rank: number,
  users: WindowMeans,
  items: WindowMeans,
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
  side: WindowMeans,
  counts: Uint32Array,
  other: WindowMeans,
  otherCounts: Uint32Array,
): number {
  const newcomers = newcomersOf(counts);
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
