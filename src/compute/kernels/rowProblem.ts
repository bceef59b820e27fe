// One ALS half-step solves, for each row x with entries r_j against the other side's vectors y_j,
//
//   (G + Σ w_j y_j y_jᵀ + λI) x = Σ t_j y_j
//
//   explicit:  G = 0,     w = 1,       t = r − (the other side's bias)
//   implicit:  G = YᵀY,   w = α·|r|,   t = 1 + w where r > 0, else 0
//
// With biases, every y gains a last coordinate 1, and x gains its bias, penalised by biasRegParam.
import {
  alpha,
  biases,
  columns,
  factors,
  implicit,
  otherBiases,
  penaltyPower,
  regParam,
  stride,
  values,
} from './inputs';
import { clear, floatAt, intAt, setFloat, skip } from './vectors';

// @inline
export function weightOf(entry: i32): f32 {
  return implicit ? alpha * abs(floatAt(values, entry)) : 1;
}

// @inline
export function targetOf(entry: i32): f32 {
  const value = floatAt(values, entry);
  if (implicit) return value > 0 ? 1 + alpha * value : 0;
  return otherBiases ? value - floatAt(otherBiases, intAt(columns, entry)) : value;
}

/** λ = regParam · n^penaltyPower. For implicit feedback, n counts positive entries only. */
export function penaltyOf(first: i32, count: i32): f32 {
  if (penaltyPower === 0) return regParam;
  let n = count;
  if (implicit) {
    for (let entry = first; entry < first + count; entry++) n -= i32(floatAt(values, entry) <= 0);
  }
  return regParam * (penaltyPower === 1 ? <f32>n : sqrt(<f32>n));
}

/**
 * Float32 rounds a system's entries by about 1e-7 of their size, and a solve divides that noise by
 * λ wherever the entries leave a direction open. So an exact solve keeps λ at this share of the
 * trace or above, which gives very nearly the shortest of the best fits. A larger share
 * would override the regParam of 1e-5 that Spark's own tests use.
 */
const LEAST_PENALTY: f32 = 4e-6;

/** `trace` is the sum of the factors' diagonal entries, before λ is added. */
// @inline
export function solvablePenalty(penalty: f32, trace: f32): f32 {
  return max(penalty, LEAST_PENALTY * trace);
}

export function clearRow(row: i32): void {
  clear(skip(factors, row * stride), stride);
  if (biases) setFloat(biases, row, 0);
}
