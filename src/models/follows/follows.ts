// A next-item model: score = profile · n^−a C n^−d, for n users an item. C counts how often one item
// came soon after another; compute/kernels/topFollowers.ts has its formula.
import { diagonal } from '../../compute/linearMap';
import { topFollowers, type Sequences } from '../../compute/topFollowers';
import type { Dataset } from '../../core/dataset';
import { countMarked } from '../../core/events';
import { columnLengths } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { Job } from '../../protocol/job';
import { setting } from '../../protocol/mentions';
import { interactionsOf, interestIn, powersOf, type InterestParams } from '../linear/interest';
import { linearRecommender } from '../linear/linearRecommender';
import { LIKED_ONLY_RANGE, memories, profilesOf } from '../linear/profiles';
import { forEachSequence, stepTensors } from '../linear/steps';
import type { Algorithm } from '../recommender';
import { from } from '../searchRange';
import { matrixOf, matrixTensors } from '../tensors';

/** Each item keeps this many of its followers. */
const FOLLOWERS = 500;
/** Pairs are counted up to this many reaches apart, where they count a twentieth. */
const HORIZON = 3;

const stepsWithin = (reach: number): number => 1 + Math.floor(HORIZON * reach);

export const follows: Algorithm<ParamsOf<'follows'>> = {
  async fit(data, params, context) {
    if (!data.events.times) {
      throw new UserError(
        `The next-item model needs timestamps. Name their column with ${setting('data.timeCol')}.`,
      );
    }
    const { reach } = params;
    const followers = await topFollowers(context, await sequencesOf(data, params, context.job), {
      weights: new Float32Array(stepsWithin(reach)).map((_, gap) => Math.exp(-gap / reach)),
      length: FOLLOWERS,
    });
    return { ...matrixTensors('follower', followers), ...(await stepTensors(data, context.job)) };
  },

  restore(tensors, { ratings }, params) {
    const followers = matrixOf(tensors, 'follower', ratings.columnCount, ratings.columnCount);
    return linearRecommender(ratings.columnCount, profilesOf(tensors, ratings, params), () => {
      const counts = columnLengths(interactionsOf(ratings, params));
      const hop = [
        diagonal(powersOf(counts, -params.historyDamping)),
        followers,
        diagonal(powersOf(counts, -params.popularityDamping)),
      ];
      return { map: Array.from({ length: params.hops }, () => hop).flat(), needs: 'votes' };
    });
  },

  cost({ ratings, items, userPairs }, { reach, hops }) {
    const pairs = Math.min(userPairs, 2 * stepsWithin(reach) * ratings);
    const kept = Math.min(pairs / 2, items * Math.min(items, FOLLOWERS));
    return {
      operations: 10_000 * ratings + 20 * pairs + 500 * kept,
      listOperations: 60 * items + kept / 4 + (hops - 1) * 3 * kept,
      bytes: 32 * (ratings + kept),
    };
  },

  searchRanges: (data) => ({
    likedOnly: LIKED_ONLY_RANGE,
    reach: from(12, [0.8, 2, 5, 12, 30]),
    memory: memories(data, 4),
    popularityDamping: from(0.3, [0, 0.15, 0.3, 0.45, 0.6]),
  }),
};

async function sequencesOf(data: Dataset, params: InterestParams, job: Job): Promise<Sequences> {
  const { columns, values, columnCount } = data.ratings;
  const likes = interestIn(data.ratings, params);
  const most = countMarked(data.events);
  const [items, offsets] = [new Uint32Array(most), new Uint32Array(2 * most + 2)];
  // Basket 0 is the empty one before the first user.
  let rowCount = 1;
  await forEachSequence(data, job, (entries, stepsBack) => {
    // A counting sort, oldest basket first: `next` holds sizes, and then places.
    const next = new Uint32Array(entries.length);
    for (let at = 0; at < entries.length; at++)
      if (likes(values[entries[at]])) next[stepsBack[at]]++;
    const first = rowCount;
    for (let step = next.length - 1; step >= 0; step--) {
      if (next[step] === 0) continue;
      offsets[rowCount + 1] = offsets[rowCount] + next[step];
      next[step] = offsets[rowCount++];
    }
    for (let at = 0; at < entries.length; at++)
      if (likes(values[entries[at]])) items[next[stepsBack[at]]++] = columns[entries[at]];
    if (rowCount > first) offsets[rowCount + 1] = offsets[rowCount++];
  });
  const size = offsets[rowCount];
  return {
    ...{ rowCount, columnCount, offsets: offsets.subarray(0, rowCount + 1) },
    columns: items.subarray(0, size),
    values: new Float32Array(size),
  };
}
