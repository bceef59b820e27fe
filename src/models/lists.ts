// Lists of the best few, best first. Of equal scores the lower index comes first.
import type { TopLists } from '../compute/topByDotProduct';
import { findColumn } from '../core/sparse';
import type { Scorer, Wanted } from './recommender';

/** The entries of one list, without its empty places. */
export function listAt(
  { length, indices, scores }: TopLists,
  list: number,
): { index: number; score: number }[] {
  const entries = [];
  for (let at = list * length; at < (list + 1) * length && indices[at] >= 0; at++) {
    entries.push({ index: indices[at], score: scores[at] });
  }
  return entries;
}

export function emptyLists(count: number, length: number): TopLists {
  return {
    length,
    indices: new Int32Array(count * length).fill(-1),
    scores: new Float32Array(count * length).fill(-Infinity),
  };
}

/** Offers must come in rising order of index. */
export function offer(
  { length, indices, scores }: TopLists,
  list: number,
  index: number,
  score: number,
): void {
  const first = list * length;
  let at = first + length - 1;
  if (!(score > scores[at])) return;
  // Bisection and one block move keep even a list of every item quick.
  for (let low = first; low < at;) {
    const middle = (low + at) >>> 1;
    if (scores[middle] < score) at = middle;
    else low = middle + 1;
  }
  scores.copyWithin(at + 1, at, first + length - 1);
  indices.copyWithin(at + 1, at, first + length - 1);
  scores[at] = score;
  indices[at] = index;
}

/** One list from every item's score. `own` are the person's items, in rising order. */
export function topOfScores(scores: Float32Array, wanted: Wanted, own: Uint32Array): TopLists {
  const { candidates, includeSeen } = wanted;
  const list = emptyLists(1, lengthOf(wanted));
  const last = list.length - 1;
  for (let at = 0; at < candidates.length; at++) {
    const item = candidates[at];
    if (scores[item] > list.scores[last] && (includeSeen || findColumn(own, item) < 0))
      offer(list, 0, item, scores[item]);
  }
  return list;
}

/** One person's list. `scores` is room for every item's. */
export function topItems(
  scorer: Scorer,
  wanted: Wanted,
  own: Uint32Array,
  scores: Float32Array,
): TopLists {
  if (scorer.top) return scorer.top(wanted, own);
  scorer.scoreAll(scores, wanted);
  return topOfScores(scores, wanted, own);
}

export function lengthOf({ length, candidates }: Wanted): number {
  return Math.max(1, Math.min(length, candidates.length));
}
