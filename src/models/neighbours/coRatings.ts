// One item's or user's overlap with all the others, on demand and in float64.
import { findColumn, type SparseMatrix, type SparseRow } from '../../core/sparse';

/** For every other vector b, sums over the entries that it shares with the target a. */
export class Overlaps {
  readonly counts: Uint32Array;
  private readonly products: Float64Array;
  private readonly targetSquares: Float64Array;
  private readonly otherSquares: Float64Array;

  constructor(size: number) {
    this.counts = new Uint32Array(size);
    this.products = new Float64Array(size);
    this.targetSquares = new Float64Array(size);
    this.otherSquares = new Float64Array(size);
  }

  add(other: number, a: number, b: number): void {
    this.counts[other]++;
    this.products[other] += a * b;
    this.targetSquares[other] += a * a;
    this.otherSquares[other] += b * b;
  }

  /** Σab / √(Σa²·Σb²) over the shared entries, or Σab / `norms` for whole vectors; 0 for zeros. */
  cosine(
    other: number,
    norms = Math.sqrt(this.targetSquares[other] * this.otherSquares[other]),
  ): number {
    return norms > 0 ? this.products[other] / norms : 0;
  }
}

export function overlapsOfItem(ratings: SparseMatrix, itemIndex: number): Overlaps {
  const { offsets, columns, values } = ratings;
  const overlaps = new Overlaps(ratings.columnCount);
  for (let user = 0; user < ratings.rowCount; user++) {
    const [first, last] = [offsets[user], offsets[user + 1]];
    const own = findColumn(columns, itemIndex, first, last);
    if (own < 0) continue;
    for (let at = first; at < last; at++) overlaps.add(columns[at], values[own], values[at]);
  }
  return overlaps;
}

export function overlapsOfHistory(ratings: SparseMatrix, history: SparseRow): Overlaps {
  const { offsets, columns, values } = ratings;
  const overlaps = new Overlaps(ratings.rowCount);
  const own = new Float32Array(ratings.columnCount).fill(NaN);
  history.columns.forEach((itemIndex, at) => (own[itemIndex] = history.values[at]));
  for (let user = 0; user < ratings.rowCount; user++) {
    for (let at = offsets[user], last = offsets[user + 1]; at < last; at++) {
      const value = own[columns[at]];
      if (!Number.isNaN(value)) overlaps.add(user, value, values[at]);
    }
  }
  return overlaps;
}

/** The same from the transposed ratings, which pays when many histories are asked about. */
export function overlapsByItem(byItem: SparseMatrix, history: SparseRow): Overlaps {
  const { offsets, columns: users, values } = byItem;
  const overlaps = new Overlaps(byItem.columnCount);
  history.columns.forEach((item, own) => {
    for (let at = offsets[item]; at < offsets[item + 1]; at++)
      overlaps.add(users[at], history.values[own], values[at]);
  });
  return overlaps;
}

export function columnNorms({ columns, values, columnCount }: SparseMatrix): Float64Array {
  const squares = new Float64Array(columnCount);
  for (let at = 0; at < columns.length; at++) squares[columns[at]] += values[at] * values[at];
  return squares.map(Math.sqrt);
}
