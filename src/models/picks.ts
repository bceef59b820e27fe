// Lists from a model with two heads: in the order of what the person would choose, less what they
// would clearly dislike.
import type { TopLists } from '../compute/topByDotProduct';
import { momentsOf } from '../core/moments';
import { emptyLists, lengthOf, listAt } from './lists';
import type { Model } from './model';
import type { Wanted } from './recommender';

/** In standard deviations of all ratings. */
const CLEARLY_BELOW = 0.5;

/** A known item is disliked when its rating would be clearly below the person's mean and everyone's. */
export function dislikesOf(model: Model, user: number): (item: number) => boolean {
  const history = model.historyOf(user);
  const { values } = history;
  // With no rating to set the person's level, a model's guess at it could rule out every item.
  const ratings = values.length > 0 ? model.forUser(user) : model.fallbackFor(history);
  const { mean, stddev } = momentsOf(model.data.ratings.values);
  const own =
    values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : mean;
  const least = Math.min(mean, own) - CLEARLY_BELOW * stddev;
  return (item) => model.knowsItem(item) && model.onScale(ratings.score(item)) < least;
}

interface Picking {
  /** Of the lists at these positions. */
  listsOf(lists: number[], length: number): TopLists | Promise<TopLists>;
  dislikes(list: number): (index: number) => boolean;
}

/** Asks for longer lists than are wanted, and again for those that the dislikes leave short. */
export async function withoutDislikes(
  count: number,
  wanted: Wanted,
  picking: Picking,
): Promise<TopLists> {
  const result = emptyLists(count, lengthOf(wanted));
  let short = Array.from({ length: count }, (_, list) => list);
  for (let length = 2 * result.length; short.length > 0; length *= 4) {
    const found = await picking.listsOf(short, length);
    short = short.filter((list, at) => {
      const [entries, dislikes] = [listAt(found, at), picking.dislikes(list)];
      let size = 0;
      for (const { index, score } of entries) {
        if (size === result.length || dislikes(index)) continue;
        result.indices[list * result.length + size] = index;
        result.scores[list * result.length + size++] = score;
      }
      return size < result.length && entries.length === length;
    });
  }
  return result;
}
