// The `listLength` best (score, index) pairs of one list, kept as a heap with the worst at its root.
// Of equal scores the lower index is the better. Unused places hold index -1 and score −∞.
import { listIndices, listLength, listScores } from './inputs';
import { floatAt, intAt, setFloat, setInt, skip } from './vectors';

// @inline
function isWorse(score: f32, index: i32, otherScore: f32, otherIndex: i32): bool {
  return score < otherScore || (score === otherScore && <u32>index > <u32>otherIndex);
}

export function startList(list: i32): void {
  for (let at = list * listLength; at < (list + 1) * listLength; at++) {
    setFloat(listScores, at, -Infinity);
    setInt(listIndices, at, -1);
  }
}

// @inline
export function worstScore(list: i32): f32 {
  return floatAt(listScores, list * listLength);
}

export function offer(list: i32, score: f32, index: i32): void {
  const scores = skip(listScores, list * listLength),
    indices = skip(listIndices, list * listLength);
  if (isWorse(floatAt(scores, 0), intAt(indices, 0), score, index)) {
    replaceRoot(scores, indices, listLength, score, index);
  }
}

/** Heapsort, which leaves the best first. */
export function finishList(list: i32): void {
  const scores = skip(listScores, list * listLength),
    indices = skip(listIndices, list * listLength);
  for (let last = listLength - 1; last > 0; last--) {
    const score = floatAt(scores, last),
      index = intAt(indices, last);
    setFloat(scores, last, floatAt(scores, 0));
    setInt(indices, last, intAt(indices, 0));
    replaceRoot(scores, indices, last, score, index);
  }
}

function replaceRoot(scores: usize, indices: usize, length: i32, score: f32, index: i32): void {
  let hole = 0;
  for (let child = 1; child < length; child = 2 * hole + 1) {
    const sibling = child + 1;
    if (
      sibling < length &&
      isWorse(
        floatAt(scores, sibling),
        intAt(indices, sibling),
        floatAt(scores, child),
        intAt(indices, child),
      )
    ) {
      child = sibling;
    }
    if (!isWorse(floatAt(scores, child), intAt(indices, child), score, index)) break;
    setFloat(scores, hole, floatAt(scores, child));
    setInt(indices, hole, intAt(indices, child));
    hole = child;
  }
  setFloat(scores, hole, score);
  setInt(indices, hole, index);
}
