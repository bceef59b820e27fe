// RP3β (Paudel et al., 2016): score = profile · n^−a Xᵀ m^−b X n^−c, for n users an item and m items
// a user. The product of the matrices is never formed, so there is nothing to fit or to prune.
import { columnLengths, rowLengths } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { interactionsOf, powersOf, scaled, transposeOf } from '../linear/interest';
import { linearRecommender } from '../linear/linearRecommender';
import { LIKED_ONLY_RANGE, memories, profilesOf } from '../linear/profiles';
import { stepTensors } from '../linear/steps';
import type { Algorithm } from '../recommender';
import { from } from '../searchRange';

export const randomWalk: Algorithm<ParamsOf<'random-walk'>> = {
  fit: (data, _params, { job }) => stepTensors(data, job),

  restore: (tensors, { ratings }, params) =>
    linearRecommender(ratings.columnCount, profilesOf(tensors, ratings, params), () => {
      const byUser = interactionsOf(ratings, params);
      const counts = columnLengths(byUser);
      const ofUsers = powersOf(rowLengths(byUser), -params.activityDamping / 2);
      const map = [
        scaled(transposeOf(byUser), powersOf(counts, -params.historyDamping), ofUsers),
        scaled(byUser, ofUsers, powersOf(counts, -params.popularityDamping)),
      ];
      return { map, needs: 'votes' };
    }),

  cost: ({ ratings, items }) => ({
    operations: 2000 * ratings,
    listOperations: 5 * ratings + 30 * items,
    bytes: 36 * ratings,
  }),

  searchRanges: (data) => ({
    likedOnly: LIKED_ONLY_RANGE,
    memory: memories(data),
    popularityDamping: from(0.3, [0, 0.15, 0.3, 0.45, 0.6, 0.75]),
    historyDamping: from(0.5, [0.25, 0.5, 0.75, 1]),
  }),
};
