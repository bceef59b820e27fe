// One person's list from a large factor model. Only the items that pass a quick screen are scored,
// and the list is exactly the one that scoring every item gives.
import { Screen } from '../../compute/screen';
import { oncePer } from '../../core/lazy';
import { findColumn } from '../../core/sparse';
import { emptyLists, lengthOf, offer } from '../lists';
import type { Factors, Scorer } from '../recommender';

/** Fewer item factors than this are all scored in about a tenth of a millisecond. */
const SCREEN_FROM = 200_000;

const screenOf = oncePer(
  ({ rank, itemFactors, itemBias }: Factors) => new Screen(rank, itemFactors, itemBias),
);

export function screenedList(
  model: Factors,
  user: { factors: Float32Array; bias: number },
  score: Scorer['score'],
): Scorer['top'] {
  if (model.itemFactors.length < SCREEN_FROM) return undefined;
  return (wanted, own) => {
    const list = emptyLists(1, lengthOf(wanted));
    screenOf(model).search(user.factors, model.offset + user.bias, wanted.candidates, (item) => {
      if (wanted.includeSeen || findColumn(own, item) < 0) {
        offer(list, 0, item, Math.fround(score(item)));
      }
      return list.scores[list.length - 1];
    });
    return list;
  };
}
