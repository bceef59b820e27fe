import type { ParamsOf } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { setting } from '../../protocol/mentions';
import { countingCost, sameForEveryone } from '../baselines/baselines';
import type { Algorithm } from '../recommender';
import { floatsOf } from '../tensors';
import { forEachFaded, halfLives } from './fading';

/** By default, the newest twentieth of the events lie within one half-life. */
export const TRENDING_SHARE = 0.05;

export const trending: Algorithm<ParamsOf<'trending'>> = {
  async fit(data, params, { job }) {
    if (!data.events.times) {
      throw new UserError(
        `Trending needs timestamps. Name their column with ${setting('data.timeCol')}.`,
      );
    }
    const { columns, columnCount } = data.ratings;
    const trend = new Float64Array(columnCount);
    await forEachFaded(data, params, job, (entry, weight) => (trend[columns[entry]] += weight));
    return { trend: Float32Array.from(trend) };
  },
  restore: (tensors, { ratings }) => ({
    ...sameForEveryone(floatsOf(tensors, 'trend', ratings.columnCount), ratings, 'Popular lately'),
    knowsUnrated: (side) => side === 'user',
  }),
  cost: countingCost,
  searchRanges: (data) => ({ halfLife: halfLives(data, TRENDING_SHARE) }),
};
