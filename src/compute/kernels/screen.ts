// Passes over the vectors whose score for one query, bias + query · vector, is below a threshold.
// It is the one kernel that runs on the calling thread: see ../screen.ts.
import { biases, candidates, factors, norms, otherFactors, stride } from './inputs';
import { dot, floatAt, intAt, skip } from './vectors';

/** Of |query|·|vector|. It covers float32 rounding in a dot product of any rank that we allow. */
const SLACK: f32 = 0.001;

/** The first of the candidates in [begin, end) that may reach the threshold, or else `end`. */
export function nextContender(begin: i32, end: i32, queryNorm: f32, threshold: f32): i32 {
  for (let at = begin; at < end; at++) {
    const index = intAt(candidates, at),
      most = queryNorm * floatAt(norms, index),
      needed = threshold - floatAt(biases, index) - SLACK * most;
    // By Cauchy–Schwarz, the short vectors of a long tail need not even be read.
    if (most < needed) continue;
    if (dot(factors, skip(otherFactors, index * stride), stride) >= needed) return at;
  }
  return end;
}
