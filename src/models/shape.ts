// How a ratings matrix is filled. Every fit, baseline and estimate on the same rows asks.
import { oncePer } from '../core/lazy';
import { columnLengths, rowLengths, type SparseMatrix } from '../core/sparse';
import type { Shape } from './recommender';

/** Each item's number of ratings. The array is shared, and must not be changed. */
export const itemCountsOf = oncePer(columnLengths);

/** Only users and items that have ratings count. */
export const shapeOf = oncePer((ratings: SparseMatrix): Shape => {
  const [users, items] = [rowLengths(ratings), itemCountsOf(ratings)].map((counts) => ({
    count: counts.reduce((sum, count) => sum + Math.sign(count), 0),
    pairs: counts.reduce((sum, count) => sum + count * count, 0),
  }));
  return {
    users: users.count,
    items: items.count,
    ratings: ratings.values.length,
    userPairs: users.pairs,
    itemPairs: items.pairs,
  };
});

export function ratingsPerUser(ratings: SparseMatrix): number {
  return ratings.values.length / shapeOf(ratings).users || 1;
}
