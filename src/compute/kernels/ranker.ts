// The blend's ranker: score = w·x + v·max(0, xW), for `rank` hidden units, a multiple of 16. Its
// weights are w, the rows of W and v. A list's candidates are the rows of `values` between two `offsets`.
import {
  columnCount,
  factors,
  offsets,
  output,
  rank,
  rowCount,
  rows,
  rowWeights,
  columnWeights,
  firstRow,
  steps,
  stride,
  values,
} from './inputs';
import { add8 } from './gatheredRows';
import { resetScratch, takeScratch } from './scratch';
import { addScaled, clear, dot, floatAt, intAt, multiplyAdd, setFloat, skip } from './vectors';

/** Most candidates are so unlikely that their pull on the weights is not worth adding up. */
const LEAST_PULL: f32 = 1e-4;

const MOMENTUM: f32 = 0.9;
const SMOOTHING: f32 = 0.99;
const RATE: f32 = 0.03;

function forward(weights: usize, row: i32, activations: usize): f32 {
  const features = skip(values, row * stride),
    zero = f32x4.splat(0);
  for (let unit = 0; unit < rank; unit += 16) {
    let a = zero,
      b = zero,
      c = zero,
      d = zero;
    let at = skip(weights, stride + unit);
    for (let feature = 0; feature < stride; feature++, at = skip(at, rank)) {
      const x = v128.load32_splat(skip(features, feature));
      a = multiplyAdd(a, x, v128.load(at));
      b = multiplyAdd(b, x, v128.load(at, 16));
      c = multiplyAdd(c, x, v128.load(at, 32));
      d = multiplyAdd(d, x, v128.load(at, 48));
    }
    const target = skip(activations, unit);
    v128.store(target, f32x4.pmax(a, zero));
    v128.store(target, f32x4.pmax(b, zero), 16);
    v128.store(target, f32x4.pmax(c, zero), 32);
    v128.store(target, f32x4.pmax(d, zero), 48);
  }
  return (
    dot(weights, features, stride) + dot(skip(weights, (rank + 1) * stride), activations, rank)
  );
}

function backward(weights: usize, row: i32, activations: usize, pull: f32, gradient: usize): void {
  const features = skip(values, row * stride),
    outputs = (rank + 1) * stride;
  addScaled(gradient, pull, features, stride);
  addScaled(skip(gradient, outputs), pull, activations, rank);
  for (let unit = 0; unit < rank; unit += 8) {
    const low = pullOn(skip(weights, outputs + unit), skip(activations, unit), pull),
      high = pullOn(skip(weights, outputs + unit + 4), skip(activations, unit + 4), pull);
    let at = skip(gradient, stride + unit);
    for (let feature = 0; feature < stride; feature++, at = skip(at, rank)) {
      const x = v128.load32_splat(skip(features, feature));
      add8(at, f32x4.mul(x, low), f32x4.mul(x, high));
    }
  }
}

/** On four hidden units. One that is not active gets none. */
// @inline
function pullOn(outputs: usize, activations: usize, pull: f32): v128 {
  const isActive = f32x4.gt(v128.load(activations), f32x4.splat(0));
  return v128.and(isActive, f32x4.mul(v128.load(outputs), f32x4.splat(pull)));
}

/** A task is one list. */
export function rankerScores(begin: i32, end: i32): void {
  resetScratch();
  const activations = takeScratch(rank);
  for (let row = intAt(offsets, begin); row < intAt(offsets, end); row++)
    setFloat(output, row, forward(factors, row, activations));
}

/**
 * A task is one ranker, which takes `steps` steps of Adam from step `firstRow` on, each on the next
 * `rowCount` lists in its part of `rows`. In `factors` it has four arrays: its weights, Adam's two
 * moments, and a 1 for each weight that may change. In `columnWeights` it has its penalty, and the
 * share of its rate that each step takes away. No list is longer than `columnCount`.
 */
export function rankerSteps(begin: i32, end: i32): void {
  resetScratch();
  const size = (rank + 1) * stride + rank,
    gradient = takeScratch(size),
    scores = takeScratch(columnCount),
    activations = takeScratch(columnCount * rank);
  for (let task = begin; task < end; task++) {
    const weights = skip(factors, 4 * size * task);
    for (let step = 0; step < steps; step++) {
      clear(gradient, size);
      for (let at = 0; at < rowCount; at++)
        addGradient(
          weights,
          intAt(rows, (task * steps + step) * rowCount + at),
          scores,
          activations,
          gradient,
        );
      const rate = RATE * (1 - <f32>(firstRow + step) * floatAt(columnWeights, 2 * task + 1));
      descend(weights, size, gradient, floatAt(columnWeights, 2 * task), rate);
    }
  }
}

/** Of −Σ t·log softmax(score), for the targets t in `rowWeights`. */
function addGradient(
  weights: usize,
  list: i32,
  scores: usize,
  activations: usize,
  gradient: usize,
): void {
  const first = intAt(offsets, list),
    length = intAt(offsets, list + 1) - first;
  let highest: f32 = -Infinity,
    sum: f32 = 0,
    targets: f32 = 0;
  for (let i = 0; i < length; i++) {
    const score = forward(weights, first + i, skip(activations, i * rank));
    setFloat(scores, i, score);
    if (score > highest) highest = score;
    targets += floatAt(rowWeights, first + i);
  }
  for (let i = 0; i < length; i += 4) {
    const at = skip(scores, i);
    v128.store(at, exponential(f32x4.sub(v128.load(at), f32x4.splat(highest))));
  }
  for (let i = 0; i < length; i++) sum += floatAt(scores, i);
  for (let i = 0; i < length; i++) {
    const pull = (targets / sum) * floatAt(scores, i) - floatAt(rowWeights, first + i);
    if (abs(pull) > LEAST_PULL)
      backward(weights, first + i, skip(activations, i * rank), pull, gradient);
  }
}

function descend(weights: usize, size: i32, gradient: usize, penalty: f32, rate: f32): void {
  for (let at = 0; at < size; at++) {
    const weight = floatAt(weights, at),
      slope = floatAt(gradient, at) / <f32>rowCount + penalty * weight,
      drift = MOMENTUM * floatAt(weights, size + at) + (1 - MOMENTUM) * slope,
      jitter = SMOOTHING * floatAt(weights, 2 * size + at) + (1 - SMOOTHING) * slope * slope;
    // A weight that nothing pulls on would fade into subnormal numbers, which are very slow.
    if (abs(slope) < 1e-12) continue;
    setFloat(weights, size + at, drift);
    setFloat(weights, 2 * size + at, jitter);
    setFloat(
      weights,
      at,
      weight - (floatAt(weights, 3 * size + at) * rate * drift) / (sqrt(jitter) + 1e-6),
    );
  }
}

/** eˣ for x ≤ 0, as (eˣᐟ²⁵⁶)²⁵⁶. The library's needs a table in memory, which the threads share. */
function exponential(x: v128): v128 {
  const one = f32x4.splat(1),
    small = f32x4.mul(f32x4.pmax(x, f32x4.splat(-40)), f32x4.splat(1.0 / 256));
  let power = multiplyAdd(one, small, multiplyAdd(one, small, f32x4.splat(0.5)));
  for (let squaring = 0; squaring < 8; squaring++) power = f32x4.mul(power, power);
  return power;
}
