// A ridge regression, for every item at once, of who chose it on the users' attributes U. With p the
// share of users who have each item, a user with the attributes u gets
//   score = p + u (UᵀU + λI)⁻¹ Uᵀ (X − p).
// With a last attribute that is 1 for everyone, that is u Q Uᵀ X for one small matrix Q. So nothing
// of the size of attributes by items is ever formed.
import { invertSymmetric } from '../../compute/invert';
import { joinColumns } from '../../core/features';
import { forEachRow } from '../../core/slices';
import { allocateMatrix, rowLength, rowOf, transpose, type SparseMatrix } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { setting } from '../../protocol/mentions';
import { commonestColumns } from '../commonestColumns';
import { interactionsOf } from '../linear/interest';
import { linearRecommender } from '../linear/linearRecommender';
import { LIKED_ONLY_RANGE } from '../linear/profiles';
import type { Algorithm, FitContext, Scorer } from '../recommender';
import { from } from '../searchRange';
import { floatsOf, matrixOf, matrixTensors } from '../tensors';

/** The commonest values are kept; rarer ones link too few users to learn from. */
const MOST_ATTRIBUTES = 1000;
/** Of the trace of UᵀU. Float32 rounding would swamp a smaller λ. */
const LEAST_PENALTY = 4e-6;

export const attributes: Algorithm<ParamsOf<'attributes'>> = {
  async fit({ ratings, features }, { regParam }, context) {
    if (features.users.length === 0) {
      throw new UserError(
        `This model needs a table of the users' attributes. Name one with ${setting('data.users')}.`,
      );
    }
    const byUser = commonestAndOne(joinColumns(features.users), ratings);
    const weights = await solve(byUser, ratings, regParam, context);
    return { ...matrixTensors('attribute', byUser), weights };
  },

  restore(tensors, { ratings }, params) {
    const size = Math.max(1, Math.floor(Math.sqrt(floatsOf(tensors, 'weights').length)));
    const values = floatsOf(tensors, 'weights', size ** 2);
    const byUser = matrixOf(tensors, 'attribute', ratings.rowCount, size);
    const anyone = { columns: Uint32Array.of(size - 1), values: Float32Array.of(1) };
    const profiles = { ofUser: (user: number) => rowOf(byUser, user), ofHistory: () => anyone };
    const model = linearRecommender(ratings.columnCount, profiles, () => {
      const chosen = interactionsOf(ratings, params);
      const ones = { ...chosen, values: chosen.values.map(() => 1) };
      const weights = { rowCount: size, columnCount: size, values, layout: 'rows' } as const;
      return { map: [weights, transpose(byUser), ones], needs: 'votes' };
    });
    return {
      ...model,
      forUser: (user) => explainedByAttributes(model.forUser(user), rowLength(ratings, user)),
      forHistory: (history) =>
        explainedByAttributes(model.forHistory(history), history.columns.length),
      knowsUnrated: (side, index) => side === 'user' && rowLength(byUser, index) > 1,
    };
  },

  cost: ({ users, items, ratings }) => ({
    operations: 2000 * ratings + 20_000 * users,
    listOperations: 3 * ratings + 20 * users + 30 * items,
    bytes: 8 * MOST_ATTRIBUTES ** 2 + 12 * ratings + 200 * users,
  }),

  searchRanges: () => ({
    likedOnly: LIKED_ONLY_RANGE,
    regParam: from(10, [0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000]),
  }),
};

/** The parts of a linear score belong to the profile's entries, which here are no items. */
function explainedByAttributes(scorer: Scorer, historyLength: number): Scorer {
  return {
    ...scorer,
    explain(item) {
      const parts = scorer.explain(item).amounts;
      const own = parts.subarray(0, -1).reduce((sum, part) => sum + part, 0);
      const terms = [
        { label: 'Popular overall', amount: parts[parts.length - 1] },
        { label: 'Chosen by users with these attributes', amount: own },
      ];
      return { terms, amounts: new Float64Array(historyLength), additive: true };
    },
  };
}

/** The columns that most users with ratings have, and then a column of ones. */
function commonestAndOne(matrix: SparseMatrix, ratings: SparseMatrix): SparseMatrix {
  const { rowCount } = matrix;
  const counts = new Uint32Array(matrix.columnCount);
  for (let user = 0; user < rowCount; user++)
    if (rowLength(ratings, user) > 0) for (const at of rowOf(matrix, user).columns) counts[at]++;
  const ones = allocateMatrix(rowCount, 1, rowCount);
  ones.offsets.forEach((_, user) => (ones.offsets[user] = user));
  ones.values.fill(1);
  const parts = [commonestColumns(matrix, counts, MOST_ATTRIBUTES), ones];
  return joinColumns(parts.map((part) => ({ name: '', kind: 'number', matrix: part })));
}

/** Q = [P, −P s / N; 0, 1 / N], for P = (UᵀU + λI)⁻¹ and the N users' sum s of attributes. */
async function solve(
  { offsets, columns, values, columnCount: size }: SparseMatrix,
  ratings: SparseMatrix,
  regParam: number,
  context: FitContext,
): Promise<Float32Array> {
  // Its last column is s, and ends in N.
  const gram = new Float64Array(size * size);
  await forEachRow(offsets, context.job, (user, start, end) => {
    if (rowLength(ratings, user) === 0) return;
    for (let a = start; a < end; a++)
      for (let b = a; b < end; b++) gram[columns[a] * size + columns[b]] += values[a] * values[b];
  });
  const last = size - 1;
  let trace = 0;
  for (let i = 0; i < size; i++) trace += gram[i * size + i];
  const penalty = Math.max(regParam, LEAST_PENALTY * trace);
  const inverse = await invertSymmetric(context, size, (matrix, stride) => {
    for (let i = 0; i < size; i++) {
      matrix.set(gram.subarray(i * size, i * size + last), i * stride);
      matrix[i * stride + i] += penalty;
    }
    return Promise.resolve();
  });
  if (!inverse) throw new UserError(`There is no solution with regParam ${regParam}. Raise it.`);
  const perUser = 1 / (gram[size * size - 1] || 1);
  for (let i = 0; i < last; i++) {
    let sum = 0;
    for (let j = 0; j < last; j++) sum += inverse[i * size + j] * gram[j * size + last];
    inverse[i * size + last] = -sum * perUser;
  }
  inverse[size * size - 1] = perUser;
  return inverse;
}
