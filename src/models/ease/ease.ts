// EASE (Steck, 2019): for the 0/1 matrix X and P = (XᵀX + λI)⁻¹, item k adds −P_kj / P_jj to the
// score of item j. With fewer users than items, P = (I − XᵀKX) / λ for K = (XXᵀ + λI)⁻¹, so only the
// smaller K is computed and stored.
import { invertSymmetric } from '../../compute/invert';
import { yieldIfDue } from '../../core/yielding';
import { momentsOf } from '../../core/moments';
import {
  columnLengths,
  rowLengths,
  rowOf,
  selectEntries,
  transpose,
  type SparseMatrix,
  type SparseRow,
} from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { formatCount } from '../../protocol/format';
import { UNKNOWN, type Algorithm, type Scorer } from '../recommender';
import { around } from '../searchRange';
import { ratingsPerUser } from '../shape';
import { floatsOf, indicesOf } from '../tensors';
import { EASE } from './definition';
import { itemSystemWeights, placesOf, userSystemWeights, type ItemWeights } from './itemWeights';

export const ease: Algorithm<ParamsOf<'ease'>> = {
  async fit({ ratings }, params, context) {
    const byUser = interactionsOf(ratings, interestIn(ratings, params));
    const [users, items] = [busiest(rowLengths(byUser)), busiest(columnLengths(byUser))];
    const solvesUsers = users.length < items.length && users.length <= params.maxItems;
    const members = (solvesUsers ? users : items.slice(0, params.maxItems)).sort();
    const groups = solvesUsers ? transpose(byUser) : byUser;
    const places = placesOf(members, groups.columnCount);

    const inverse = await invertSymmetric(context, members.length, async (matrix, stride) => {
      for (let group = 0; group < groups.rowCount; group++) {
        if (group % 64 === 0) await yieldIfDue(context.job);
        countPairs(rowOf(groups, group).columns, places, matrix, stride);
      }
      for (let i = 0; i < members.length; i++) matrix[i * stride + i] += params.regParam;
    });
    if (!inverse)
      throw new UserError(`EASE has no solution with regParam ${params.regParam}. Raise it.`);
    return { inverse, [solvesUsers ? 'systemUsers' : 'systemItems']: members };
  },

  restore(tensors, { ratings }, params) {
    const likes = interestIn(ratings, params);
    const solvesUsers = 'systemUsers' in tensors;
    const members = solvesUsers
      ? indicesOf(tensors, 'systemUsers', ratings.rowCount)
      : indicesOf(tensors, 'systemItems', ratings.columnCount);
    const system = { members, inverse: floatsOf(tensors, 'inverse', members.length ** 2) };
    const weights = solvesUsers
      ? userSystemWeights(system, interactionsOf(ratings, likes), params.regParam)
      : itemSystemWeights(system, ratings.columnCount);
    return {
      forUser: (userIndex) => easeScorer(weights, rowOf(ratings, userIndex), likes, userIndex),
      forHistory: (history) => easeScorer(weights, history, likes, UNKNOWN),
    };
  },

  cost({ users, items, ratings, userPairs, itemPairs }, { maxItems }) {
    const size = Math.min(users, items, maxItems);
    const pairs = size === users ? itemPairs : userPairs;
    return {
      operations: 0.8 * size ** 3 + 400 * size ** 2 + 20 * pairs,
      bytes: 8 * size ** 2 + 16 * ratings,
      growsWith: 'maxItems',
    };
  },

  searchRanges: ({ ratings }) => ({
    regParam: around(15 * Math.sqrt(ratingsPerUser(ratings)), 2, EASE.parameters.regParam),
  }),

  caveats({ users, items }, { maxItems }) {
    if (Math.min(users, items) <= maxItems) return [];
    const message = `EASE kept the ${formatCount(maxItems)} most-rated of ${formatCount(items)} items, and never recommends the others. Its time grows with the cube of maxItems.`;
    return [{ code: 'items-capped', severity: 'info', message }];
  },
};

type Interest = (value: number) => boolean;

/** The ones of X: positive counts, or ratings from the mean up. */
function interestIn({ values }: SparseMatrix, { implicitPrefs }: ParamsOf<'ease'>): Interest {
  const mean = Math.fround(momentsOf(values).mean);
  return implicitPrefs ? (value) => value > 0 : (value) => value >= mean;
}

function interactionsOf(ratings: SparseMatrix, likes: Interest): SparseMatrix {
  const marks = new Uint8Array(ratings.values.length).map((_, at) =>
    Number(likes(ratings.values[at])),
  );
  return marks.includes(0) ? selectEntries(ratings, marks, 1) : ratings;
}

/** The indices with any entries, most first. */
function busiest(counts: Uint32Array): Uint32Array {
  return counts
    .map((_, index) => index)
    .filter((index) => counts[index] > 0)
    .sort((a, b) => counts[b] - counts[a] || a - b);
}

function countPairs(
  group: Uint32Array,
  places: Int32Array,
  matrix: Float32Array,
  stride: number,
): void {
  const present = new Int32Array(group)
    .map((member) => places[member])
    .filter((place) => place >= 0);
  for (let i = 0; i < present.length; i++) {
    const row = present[i] * stride;
    for (let j = i; j < present.length; j++) matrix[row + present[j]]++;
  }
}

function easeScorer(
  weights: ItemWeights,
  history: SparseRow,
  likes: Interest,
  userIndex: number,
): Scorer {
  const liked = history.columns.filter((_, at) => likes(history.values[at]));
  function contributionsTo(itemIndex: number): Float64Array {
    const towards = weights.towards(itemIndex);
    return new Float64Array(history.columns.length).map((_, at) =>
      history.columns[at] !== itemIndex && likes(history.values[at])
        ? towards[history.columns[at]]
        : 0,
    );
  }
  return {
    score: (itemIndex) =>
      itemIndex === UNKNOWN
        ? 0
        : contributionsTo(itemIndex).reduce((sum, amount) => sum + amount, 0),
    hasGrounds: (itemIndex) => liked.length > 0 && weights.covers(itemIndex),
    scoreAll: (scores) =>
      liked.length > 0 ? scores.set(weights.scoresFor(liked, userIndex)) : scores.fill(-Infinity),
    explain: (itemIndex) => ({ terms: [], amounts: contributionsTo(itemIndex), additive: true }),
  };
}
