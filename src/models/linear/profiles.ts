// A profile is a person's items of interest, each weighted e^(−steps back / memory).
import type { Dataset } from '../../core/dataset';
import { rowOf, type SparseMatrix, type SparseRow } from '../../core/sparse';
import type { Tensors } from '../../core/storedModel';
import type { History } from '../recommender';
import { exactly, from, type SearchRange } from '../searchRange';
import { floatsOf } from '../tensors';
import { interestIn, type InterestParams } from './interest';

/** A profile has a weight for each item of the history, in the same order. */
export interface Profiles {
  ofUser(userIndex: number): SparseRow;
  ofHistory(history: History): SparseRow;
}

/** An item this many memories back would count about 10⁻⁴, and is left out. */
const HORIZON = 9;

export function profilesOf(
  tensors: Tensors,
  ratings: SparseMatrix,
  params: InterestParams & { memory: number },
): Profiles {
  const { memory } = params;
  const likes = interestIn(ratings, params);
  const stepsBack =
    'stepsBack' in tensors ? floatsOf(tensors, 'stepsBack', ratings.values.length) : undefined;

  function profile({ columns, values }: SparseRow, steps?: ArrayLike<number>): SparseRow {
    const weights = values.map((value) => Number(likes(value)));
    if (!steps || memory === 0) return { columns, values: weights };
    // Steps count from the latest item of interest, so that a profile never fades away whole.
    let latest = Infinity;
    for (let at = 0; at < weights.length; at++)
      if (weights[at]) latest = Math.min(latest, steps[at]);
    for (let at = 0; at < weights.length; at++) {
      const age = (steps[at] - latest) / memory;
      weights[at] = weights[at] && age <= HORIZON ? Math.exp(-age) : 0;
    }
    return { columns, values: weights };
  }
  return {
    ofUser: (user) =>
      profile(
        rowOf(ratings, user),
        stepsBack?.subarray(ratings.offsets[user], ratings.offsets[user + 1]),
      ),
    ofHistory: (history) => profile(history, stepsBack && history.stepsBack),
  };
}

export const LIKED_ONLY_RANGE: SearchRange = { values: [true, false], start: 0 };

/** From the shortest memory to no fading at all. */
const MEMORIES = [0.5, 1.5, 4, 15, 0];

export function memories({ events }: Dataset, start = 0): SearchRange {
  return events.times ? from(start, MEMORIES) : exactly(0);
}
