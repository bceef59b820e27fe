// What the ranker knows of a candidate. From each member: its score, that score over the mean of the
// user's top ten, and how high it ranks. Then the item's number of users, and the user's of items.
//
// Nothing but features speaks for a new item, so a member that scores only those judges them alone.
// Their rows hold its two scores, and a 1 in place of its rank.
import { padded } from '../../compute/workspace';
import type { ModelDescription } from '../../protocol/algorithms';

/** How many items each member proposes. Lower places all count alike. */
export const DEPTH = 50;
export const FEATURES_A_MEMBER = 3;
const TOP = 10;
const RANK_FEATURES = Float32Array.from({ length: DEPTH }, (_, at) =>
  Math.log((2 * DEPTH) / (at + 1)),
);

export const featureCount = (members: number): number => FEATURES_A_MEMBER * members + 2;
/** A row of features ends in a 1, for the hidden units' biases. */
export const rowWidth = (members: number): number => padded(featureCount(members) + 1);

/** The position of the member that judges new items, or -1. */
export const newItemsMemberOf = (members: ModelDescription[]): number =>
  members.findIndex(({ params }) => params.newOnly);

/** What one member makes of one user. Lists are best first, and filled up with -1. */
export interface Opinion {
  scores: Float32Array;
  /** Its DEPTH best of all items, so that a filter changes no feature. */
  best: Int32Array;
  /** Its best of the items that are wanted. */
  proposals: Int32Array;
}

export class FeatureWriter {
  /** By item: its row among the current candidates, or -1. */
  private readonly rowOf: Int32Array;

  constructor(
    private readonly itemCounts: Uint32Array,
    private readonly newItemsMember: number,
  ) {
    this.rowOf = new Int32Array(itemCounts.length).fill(-1);
  }

  /** Every item that any member proposes, in rising order. */
  candidates(opinions: Opinion[]): Uint32Array {
    const { rowOf } = this;
    const items: number[] = [];
    for (const { proposals } of opinions) {
      for (let at = 0; at < proposals.length && proposals[at] >= 0; at++)
        if (rowOf[proposals[at]] < 0) rowOf[proposals[at]] = items.push(proposals[at]);
    }
    for (const item of items) rowOf[item] = -1;
    return Uint32Array.from(items).sort();
  }

  /** Writes a row for each of `items` at the start of `target`, and returns those rows. */
  write(
    opinions: Opinion[],
    items: Uint32Array,
    historyLength: number,
    target: Float32Array,
  ): Float32Array {
    const { rowOf, itemCounts } = this;
    const [width, last] = [rowWidth(opinions.length), featureCount(opinions.length)];
    const rows = target.subarray(0, items.length * width).fill(0);
    items.forEach((item, row) => {
      rowOf[item] = row;
      rows[row * width + last - 2] = Math.log1p(itemCounts[item]);
      rows[row * width + last - 1] = Math.log1p(historyLength);
      rows[row * width + last] = 1;
    });
    opinions.forEach(({ scores, best }, member) => {
      const column = FEATURES_A_MEMBER * member;
      let sum = 0;
      let count = 0;
      for (let at = 0; at < best.length && best[at] >= 0; at++) {
        if (at < TOP) sum += Math.abs(scores[best[count++]]);
        const row = rowOf[best[at]];
        // A member that has nothing to say would rank by index.
        if (row >= 0 && scores[best[at]] !== 0) rows[row * width + column + 2] = RANK_FEATURES[at];
      }
      const perTop = sum > 1e-30 ? count / sum : 0;
      for (let row = 0; row < items.length; row++) {
        const score = scores[items[row]];
        if (!Number.isFinite(score)) continue;
        rows[row * width + column] = score;
        rows[row * width + column + 1] = score * perTop;
      }
    });
    const first = FEATURES_A_MEMBER * this.newItemsMember;
    items.forEach((item, row) => {
      rowOf[item] = -1;
      if (first < 0 || itemCounts[item] > 0) return;
      const start = row * width;
      rows.fill(0, start, start + first).fill(0, start + first + 2, start + last);
      rows[start + first + 2] = 1;
    });
    return rows;
  }
}

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/**
 * Turns each feature x into sign(x) · log₂(1 + |x| / scale), so that no outlier outvotes the rest. A
 * float's bits are a piecewise linear log₂, and ten times as quick as the true one.
 */
export function squash(rows: Float32Array, width: number, scales: ArrayLike<number>): void {
  const slopes = Float64Array.from(scales, (scale) => 1 / scale);
  for (let start = 0; start < rows.length; start += width) {
    for (let feature = 0; feature < slopes.length; feature++) {
      const value = rows[start + feature];
      float[0] = 1 + Math.abs(value) * slopes[feature];
      const log = (bits[0] - 0x3f800000) / 0x800000;
      rows[start + feature] = value < 0 ? -log : log;
    }
  }
}
