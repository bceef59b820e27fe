// An item without ratings is fitted as one of the least rated, which is what a random split leaves
// without any. An item that is simply new is more like the average item that gets rated.
import type { Factors } from '../recommender';

/** Moves the unrated items together, so that their mean is that of the items of all ratings. */
export function withTypicalNewItems(model: Factors, counts: Uint32Array): Factors {
  const moved = (matrix: Float32Array, width: number): Float32Array => {
    const result = matrix.slice();
    for (let column = 0; column < width; column++) {
      const sums = { rated: 0, ratings: 0, unrated: 0, items: 0 };
      counts.forEach((count, item) => {
        const value = matrix[item * width + column];
        sums[count > 0 ? 'rated' : 'unrated'] += (count || 1) * value;
        sums[count > 0 ? 'ratings' : 'items'] += count || 1;
      });
      const shift = sums.rated / (sums.ratings || 1) - sums.unrated / (sums.items || 1);
      counts.forEach((count, item) => {
        if (count === 0) result[item * width + column] += shift;
      });
    }
    return result;
  };
  const { rank, itemFactors, itemBias } = model;
  return {
    ...model,
    itemFactors: moved(itemFactors, rank),
    itemBias: itemBias && moved(itemBias, 1),
  };
}
