// A user's own items, by their faded events. Popularity breaks ties, and fills up a short list.
import { diagonal } from '../../compute/linearMap';
import { momentsOf } from '../../core/moments';
import { findColumn, rowOf, type SparseRow } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { countingCost } from '../baselines/baselines';
import { UNKNOWN, type Algorithm, type History, type Scorer } from '../recommender';
import { itemCountsOf } from '../shape';
import { floatsOf } from '../tensors';
import { faded, forEachFaded, halfLives, presentOf } from './fading';

/** By default, the newer half of the events lie within one half-life. */
export const REPEAT_SHARE = 0.5;
/** The score of the most popular item, to a user who never had it. */
export const POPULARITY_WEIGHT = 1e-3;

/** One event counts 1, and so does one rating. A count of n counts log₂(1 + n). */
const strengthOf = (value: number, implicit: boolean): number =>
  implicit ? Math.log2(1 + Math.max(0, value)) : 1;

export const repeat: Algorithm<ParamsOf<'repeat'>> = {
  async fit(data, params, { job }) {
    const weights = new Float32Array(data.ratings.values.length);
    await forEachFaded(data, params, job, (entry, weight, value) => {
      weights[entry] += weight * strengthOf(value, params.implicitPrefs);
    });
    const present = presentOf(data);
    return { weights, ...(present !== undefined && { present: Float32Array.of(present) }) };
  },

  restore(tensors, { ratings }, params) {
    const present = 'present' in tensors ? floatsOf(tensors, 'present', 1)[0] : null;
    const own = { ...ratings, values: floatsOf(tensors, 'weights', ratings.values.length) };
    const counts = itemCountsOf(ratings);
    const { max } = momentsOf(counts);
    const popularity = Float32Array.from(counts, (count) => (POPULARITY_WEIGHT * count) / max);
    return {
      forUser: (userIndex) => repeatScorer(rowOf(own, userIndex), popularity),
      forHistory: (history) => repeatScorer(weighed(history, present, params), popularity),
      linearForm: () => ({
        profileOf: (userIndex) => rowOf(own, userIndex),
        map: [diagonal(new Float32Array(ratings.columnCount).fill(1))],
        itemBias: popularity,
      }),
    };
  },

  cost: countingCost,
  searchRanges: (data) => ({ halfLife: halfLives(data, REPEAT_SHARE) }),
};

/** What fitting does for a known user. Events later than the model's `present` move it on. */
function weighed(
  { columns, values, events }: History,
  present: number | null,
  { halfLife, implicitPrefs }: ParamsOf<'repeat'>,
): SparseRow {
  if (!events) return { columns, values: values.map((value) => strengthOf(value, implicitPrefs)) };
  const now = events.reduce((latest, { time }) => (time > latest ? time : latest), present ?? 0);
  const weights = new Float32Array(values.length);
  for (const { entry, value, time } of events) {
    if (implicitPrefs && values[entry] <= 0) continue;
    const share = present === null || Number.isNaN(time) ? 1 : faded(now - time, halfLife);
    weights[entry] += share * strengthOf(value, implicitPrefs);
  }
  return { columns, values: weights };
}

function repeatScorer({ columns, values }: SparseRow, popularity: Float32Array): Scorer {
  return {
    score: (item) =>
      item === UNKNOWN ? 0 : popularity[item] + (values[findColumn(columns, item)] ?? 0),
    scoreAll(scores) {
      scores.set(popularity);
      columns.forEach((item, at) => (scores[item] += values[at]));
    },
    explain: (item) => ({
      terms: [{ label: 'Popularity, which breaks ties', amount: popularity[item] }],
      amounts: Float64Array.from(values, (weight, at) => (columns[at] === item ? weight : 0)),
      additive: true,
    }),
  };
}
