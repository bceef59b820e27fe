// Regressions of one target per item on the items' sparse features. There are thousands of
// features and a handful an item, so they are solved by conjugate gradient, without a matrix.
import type { SparseMatrix } from '../../core/sparse';

interface Examples {
  items: Uint32Array;
  targets: Float64Array;
}

/** weights = Σ_j pulls[j] · features(items[j]), which shows what each example contributed. */
export interface Regression {
  weights: Float64Array;
  pulls: Float64Array;
}

const LONGEST_SEARCH = 100;
const NEWTON_STEPS = 5;
/** The pulls are residuals over λ, so λ must not be zero. */
const SMALLEST_PENALTY = 1e-3;

export function project(
  { offsets, columns, values }: SparseMatrix,
  item: number,
  weights: Float64Array,
): number {
  let sum = 0;
  for (let at = offsets[item], last = offsets[item + 1]; at < last; at++)
    sum += values[at] * weights[columns[at]];
  return sum;
}

export function combine(
  { offsets, columns, values, columnCount }: SparseMatrix,
  items: Uint32Array,
  pulls: Float64Array,
  weights: Float64Array = new Float64Array(columnCount),
): Float64Array {
  for (let j = 0; j < items.length; j++) {
    for (let at = offsets[items[j]], last = offsets[items[j] + 1]; at < last; at++)
      weights[columns[at]] += pulls[j] * values[at];
  }
  return weights;
}

/**
 * Minimises Σ c_j (t_j − w·f_j)² + λ|w|². In terms of the pulls that is (FFᵀ + λ/c) p = t, solved
 * here with the diagonal as preconditioner; features have unit length.
 */
export function fitRidge(
  features: SparseMatrix,
  { items, targets }: Examples,
  regParam: number,
  confidences?: Float64Array,
): Regression {
  const size = items.length;
  const ridge = targets.map(
    (_, j) => Math.max(regParam, SMALLEST_PENALTY) / (confidences?.[j] ?? 1),
  );
  const [pulls, residual, product] = [
    new Float64Array(size),
    targets.slice(),
    new Float64Array(size),
  ];
  const direction = residual.map((value, j) => value / (1 + ridge[j]));
  const weights = new Float64Array(features.columnCount);
  let norm = direction.reduce((sum, value, j) => sum + value * residual[j], 0);

  for (let step = 0, enough = norm * 1e-8; step < LONGEST_SEARCH && norm > enough; step++) {
    combine(features, items, direction, weights.fill(0));
    let [curvature, nextNorm] = [0, 0];
    for (let j = 0; j < size; j++) {
      product[j] = project(features, items[j], weights) + ridge[j] * direction[j];
      curvature += direction[j] * product[j];
    }
    for (let j = 0; j < size; j++) {
      pulls[j] += (norm / curvature) * direction[j];
      residual[j] -= (norm / curvature) * product[j];
      nextNorm += (residual[j] * residual[j]) / (1 + ridge[j]);
    }
    for (let j = 0; j < size; j++)
      direction[j] = residual[j] / (1 + ridge[j]) + (nextNorm / norm) * direction[j];
    norm = nextNorm;
  }
  return { pulls, weights: combine(features, items, pulls, weights.fill(0)) };
}

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** P(target = 1) = sigmoid(offset_j + w·f_j), by Newton's method: each step is a weighted ridge. */
export function fitLogistic(
  features: SparseMatrix,
  { items, targets }: Examples,
  regParam: number,
  offsets: Float64Array,
): Regression {
  let fit: Regression = {
    weights: new Float64Array(features.columnCount),
    pulls: new Float64Array(items.length),
  };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const logits = targets.map((_, j) => project(features, items[j], fit.weights));
    const chances = logits.map((logit, j) => sigmoid(offsets[j] + logit));
    const curvatures = chances.map((chance) => Math.max(1e-3, chance * (1 - chance)));
    const working = logits.map((logit, j) => logit + (targets[j] - chances[j]) / curvatures[j]);
    fit = fitRidge(features, { items, targets: working }, regParam, curvatures);
  }
  return fit;
}
