// Scores and explanations for the models whose score is profile · M, for a map M to the items.
import { applyMap, applyTransposed, heightOf } from '../../compute/linearMap';
import { lazy } from '../../core/lazy';
import type { SparseRow } from '../../core/sparse';
import { UNKNOWN, type LinearForm, type Recommender, type Scorer } from '../recommender';
import type { Profiles } from './profiles';

/** An `itemBias` here is 0, or −∞ for an item that the model leaves out. */
type ItemToItem = Pick<LinearForm, 'map' | 'itemBias' | 'needs'>;

/** The same few items are asked about for user after user. */
const REMEMBERED_ITEMS = 16;

export function linearRecommender(
  itemCount: number,
  profiles: Profiles,
  makeMap: () => ItemToItem,
): Recommender {
  const model = lazy(makeMap);
  const known = new Map<number, Float64Array>();

  /** A column of M: what each item adds to this one's score. */
  function towards(item: number): Float64Array {
    if (known.size > REMEMBERED_ITEMS) known.clear();
    const column =
      known.get(item) ??
      applyTransposed(model().map, new Float64Array(itemCount).fill(1, item, item + 1));
    known.set(item, column);
    return column;
  }

  function scorerOf({ columns, values }: SparseRow): Scorer {
    const isEmpty = !values.some(Boolean);
    let all: Float64Array | undefined;
    function amountsFor(item: number): Float64Array {
      const column = towards(item);
      return Float64Array.from(values, (weight, at) => weight * column[columns[at]]);
    }
    const score = (item: number): number =>
      item === UNKNOWN ? 0 : (all?.[item] ?? amountsFor(item).reduce((a, b) => a + b, 0));
    return {
      score,
      hasGrounds(item) {
        const { needs, itemBias } = model();
        return !isEmpty && !itemBias?.[item] && (needs !== 'votes' || score(item) !== 0);
      },
      scoreAll(scores) {
        const { map, needs, itemBias } = model();
        const profile = new Float64Array(heightOf(map));
        columns.forEach((item, at) => (profile[item] = values[at]));
        const sums = (all ??= applyMap(map, profile));
        const ifZero = isEmpty || needs === 'votes' ? -Infinity : 0;
        for (let item = 0; item < itemCount; item++)
          scores[item] = (sums[item] || ifZero) + (itemBias ? itemBias[item] : 0);
      },
      explain: (item) => ({ terms: [], amounts: amountsFor(item), additive: true }),
    };
  }

  return {
    forUser: (userIndex) => scorerOf(profiles.ofUser(userIndex)),
    forHistory: (history) => scorerOf(profiles.ofHistory(history)),
    linearForm: () => ({ ...model(), profileOf: (userIndex) => profiles.ofUser(userIndex) }),
    blocksOf: (histories) => ({
      linearForm: () => ({ ...model(), profileOf: (row) => profiles.ofHistory(histories.of(row)) }),
    }),
  };
}
