// EASE's item-to-item weights, read from whichever inverse was stored. See ease.ts.
import { lazy } from '../../core/lazy';
import { rowOf, transpose, type SparseMatrix } from '../../core/sparse';
import { UNKNOWN } from '../recommender';

export interface ItemWeights {
  /** Every item's score, −∞ outside the model. A known user's index is a short cut. */
  scoresFor(liked: Uint32Array, userIndex: number): Float32Array;
  /** What each other item adds to this one's score. */
  towards(itemIndex: number): Float32Array;
  covers(itemIndex: number): boolean;
}

/** The same few items are asked about for user after user. */
const REMEMBERED_ITEMS = 16;

function remembering(towards: ItemWeights['towards']): ItemWeights['towards'] {
  const known = new Map<number, Float32Array>();
  return (itemIndex) => {
    if (known.size > REMEMBERED_ITEMS) known.clear();
    const weights = known.get(itemIndex) ?? towards(itemIndex);
    known.set(itemIndex, weights);
    return weights;
  };
}

/** The inverse has a row and a column for each of `members`. */
interface System {
  members: Uint32Array;
  inverse: Float32Array;
}

/** Each index's position among `members`, or -1. */
export function placesOf(members: Uint32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  members.forEach((member, place) => (places[member] = place));
  return places;
}

/** The sum of the inverse's rows, each taken `amounts[place]` times. */
function combineRows({ members, inverse }: System, amounts: Float64Array): Float64Array {
  const size = members.length;
  const sum = new Float64Array(size);
  for (let place = 0; place < size; place++) {
    const amount = amounts[place];
    if (amount !== 0)
      for (let at = 0, row = place * size; at < size; at++) sum[at] += amount * inverse[row + at];
  }
  return sum;
}

export function itemSystemWeights(system: System, itemCount: number): ItemWeights {
  const { members, inverse } = system;
  const size = members.length;
  const places = placesOf(members, itemCount);
  const diagonal = Float32Array.from(members, (_, place) => inverse[place * size + place]);
  return {
    scoresFor(liked) {
      const has = new Float64Array(size);
      for (const item of liked) if (places[item] >= 0) has[places[item]] = 1;
      const sums = combineRows(system, has);
      const scores = new Float32Array(itemCount).fill(-Infinity);
      for (let place = 0; place < size; place++)
        scores[members[place]] = has[place] - sums[place] / diagonal[place];
      return scores;
    },
    covers: (itemIndex) => places[itemIndex] >= 0,
    towards: remembering((itemIndex) => {
      const weights = new Float32Array(itemCount);
      const row = places[itemIndex];
      if (row >= 0)
        members.forEach(
          (item, place) => (weights[item] = -inverse[row * size + place] / diagonal[row]),
        );
      return weights;
    }),
  };
}

export function userSystemWeights(
  system: System,
  byUser: SparseMatrix,
  regParam: number,
): ItemWeights {
  const { members, inverse } = system;
  const size = members.length;
  const places = placesOf(members, byUser.rowCount);
  const byItem = transpose(byUser);
  const { offsets, rowCount: itemCount } = byItem;
  const raters = byItem.columns.map((user) => Math.max(0, places[user]));

  /** λ·P_jj = 1 − x_jᵀ K x_j */
  const diagonal = lazy(() =>
    new Float64Array(itemCount).map((_, item) => {
      let sum = 1;
      const own = raters.subarray(offsets[item], offsets[item + 1]);
      for (const a of own)
        for (let at = 0; at < own.length; at++) sum -= inverse[a * size + own[at]];
      return sum;
    }),
  );

  /** K X x, for the 0/1 vector x of `items`. */
  function spread(items: Iterable<number>): Float64Array {
    const overlap = new Float64Array(size);
    for (const item of items)
      for (const user of rowOf(byItem, item).columns) overlap[Math.max(0, places[user])]++;
    return combineRows(system, overlap);
  }

  /** For a user in the system, X x is a row of K⁻¹ − λI, and so K X x is a row of I − λK. */
  function spreadOfMember(place: number): Float64Array {
    return new Float64Array(size).map(
      (_, at) => Number(at === place) - regParam * inverse[place * size + at],
    );
  }

  /** Xᵀz */
  function gather(z: Float64Array): Float32Array {
    const sums = new Float32Array(itemCount);
    for (let item = 0; item < itemCount; item++) {
      let sum = 0;
      for (let at = offsets[item], last = offsets[item + 1]; at < last; at++) sum += z[raters[at]];
      sums[item] = sum;
    }
    return sums;
  }

  return {
    scoresFor(liked, userIndex) {
      const place = userIndex === UNKNOWN ? -1 : places[userIndex];
      const scores = gather(place >= 0 ? spreadOfMember(place) : spread(liked));
      const divisors = diagonal();
      // An item must not vote for itself.
      for (const item of liked) scores[item] -= 1 - divisors[item];
      for (let item = 0; item < itemCount; item++) {
        scores[item] =
          offsets[item] < offsets[item + 1] ? scores[item] / divisors[item] : -Infinity;
      }
      return scores;
    },
    covers: (itemIndex) => offsets[itemIndex] < offsets[itemIndex + 1],
    towards: remembering((itemIndex) =>
      gather(spread([itemIndex])).map((sum) => sum / diagonal()[itemIndex]),
    ),
  };
}
