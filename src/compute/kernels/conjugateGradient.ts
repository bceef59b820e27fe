// A few conjugate-gradient steps on each row's system (see rowProblem.ts), from its current factors.
// The matrix is never formed: A·p = G·p + λp + Σ w_j (y_j·p) y_j.
import { addRows, dotRows } from './gatheredRows';
import {
  alpha,
  baseMatrix,
  biases,
  biasRegParam,
  columns,
  factors,
  implicit,
  offsets,
  otherBiases,
  otherFactors,
  rank,
  steps,
  stride,
  values,
} from './inputs';
import { clearRow, penaltyOf } from './rowProblem';
import { resetScratch, takeScratch } from './scratch';
import {
  addScaled,
  copy,
  dot,
  floatAt,
  intAt,
  multiplyAdd,
  setFloat,
  setInt,
  setScaled,
  skip,
  sumLanes,
} from './vectors';

/** Entries go in blocks of about this many factors, which stay in cache from dots to sums. */
const BLOCK_FLOATS = 4096;

let residual: usize;
let direction: usize;
let product: usize;
let coefficients: usize;
let allDimensions: usize;
let blockLength: i32;

/** The bias coordinate of the vector that `startResidual` or `applySystem` has just made. */
let biasPart: f32;

export function solveByConjugateGradient(begin: i32, end: i32): void {
  resetScratch();
  blockLength = max(8, (BLOCK_FLOATS / stride) & ~3);
  residual = takeScratch(stride);
  direction = takeScratch(stride);
  product = takeScratch(stride);
  coefficients = takeScratch(blockLength);
  allDimensions = takeScratch(rank);
  for (let dimension = 0; dimension < rank; dimension++)
    setInt(allDimensions, dimension, dimension);

  for (let row = begin; row < end; row++) {
    const first = intAt(offsets, row);
    const count = intAt(offsets, row + 1) - first;
    if (count === 0) clearRow(row);
    else solveRow(row, first, count);
  }
}

function solveRow(row: i32, first: i32, count: i32): void {
  const width = stride;
  const x = skip(factors, row * width);
  const penalty = penaltyOf(first, count);
  const biasScale: f32 = biases ? biasPreconditioner(first, count, penalty) : 0;
  let bias: f32 = biases ? floatAt(biases, row) : 0;

  startResidual(first, count, penalty, x, bias);
  let biasResidual = biasPart;
  let biasDirection = biasScale * biasResidual;
  copy(direction, residual, width);
  let norm = dot(residual, residual, width) + biasDirection * biasResidual;
  const converged = max<f32>(norm * 1e-12, 1e-20);

  for (let step = 1; norm > converged; step++) {
    const isLast = step === steps;
    const curvature = applySystem(first, count, penalty, biasDirection, !isLast);
    if (!(curvature > 0)) break;
    const distance = norm / curvature;
    addScaled(x, distance, direction, width);
    bias += distance * biasDirection;
    if (isLast) break;

    addScaled(residual, -distance, product, width);
    biasResidual -= distance * biasPart;
    const nextNorm = dot(residual, residual, width) + biasScale * biasResidual * biasResidual;
    setScaled(direction, nextNorm / norm, direction, width);
    addScaled(direction, 1, residual, width);
    biasDirection = biasScale * biasResidual + (nextNorm / norm) * biasDirection;
    norm = nextNorm;
  }
  if (biases) setFloat(biases, row, bias);
}

/** Brings the bias's diagonal entry, n + biasRegParam, down to about that of a factor. */
function biasPreconditioner(first: i32, count: i32, penalty: f32): f32 {
  const y = skip(otherFactors, intAt(columns, first) * stride);
  const factorDiagonal = penalty + (<f32>count * dot(y, y, stride)) / <f32>rank;
  return factorDiagonal > 0 ? factorDiagonal / (<f32>count + biasRegParam) : 1;
}

/** Zeroes the lanes that lie past the end of a block, `remaining` entries from here. */
// @inline
function withinBlock(lanes: v128, remaining: i32): v128 {
  return v128.and(lanes, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(remaining)));
}

// @inline
function gatherBiases(indices: usize): v128 {
  let lanes = v128.load32_zero(skip(otherBiases, load<i32>(indices)));
  lanes = v128.load32_lane(skip(otherBiases, load<i32>(indices, 4)), lanes, 1);
  lanes = v128.load32_lane(skip(otherBiases, load<i32>(indices, 8)), lanes, 2);
  return v128.load32_lane(skip(otherBiases, load<i32>(indices, 12)), lanes, 3);
}

/** result = (G + λI) · vector */
function applyPenalty(result: usize, penalty: f32, vector: usize): void {
  setScaled(result, penalty, vector, stride);
  if (implicit) addRows(result, baseMatrix, stride, allDimensions, rank, vector);
}

/** residual = Σ (t_j − w_j y_j·x) y_j − (G + λI) x */
function startResidual(first: i32, count: i32, penalty: f32, x: usize, bias: f32): void {
  const dots = coefficients,
    isImplicit = implicit,
    hasBiases = otherBiases !== 0;
  const zero = f32x4.splat(0),
    alphas = f32x4.splat(alpha),
    ownBias = f32x4.splat(bias);
  let total = zero;
  applyPenalty(residual, penalty, x);
  setScaled(residual, -1, residual, stride);

  for (let start = first, end = first + count; start < end; start += blockLength) {
    const length = min(blockLength, end - start);
    const indices = skip(columns, start),
      ratings = skip(values, start);
    dotRows(dots, otherFactors, stride, indices, length, x);
    for (let j = 0; j < length; j += 4) {
      const value = v128.load(skip(ratings, j)),
        predicted = v128.load(skip(dots, j));
      let error: v128;
      if (isImplicit) {
        const weight = f32x4.mul(alphas, f32x4.abs(value));
        const target = v128.and(f32x4.add(f32x4.splat(1), weight), f32x4.gt(value, zero));
        error = f32x4.sub(target, f32x4.mul(weight, predicted));
      } else {
        error = f32x4.sub(value, predicted);
        if (hasBiases) error = f32x4.sub(error, f32x4.add(ownBias, gatherBiases(skip(indices, j))));
      }
      v128.store(skip(dots, j), error);
      total = f32x4.add(total, withinBlock(error, length - j));
    }
    addRows(residual, otherFactors, stride, indices, length, dots);
  }
  biasPart = sumLanes(total) - biasRegParam * bias;
}

/** Returns p·Ap for the direction p. The last step needs no more, so it skips product = Ap. */
function applySystem(first: i32, count: i32, penalty: f32, bias: f32, needsProduct: bool): f32 {
  const dots = coefficients,
    isImplicit = implicit;
  const alphas = f32x4.splat(alpha),
    ownBias = f32x4.splat(bias);
  let total = f32x4.splat(0),
    squares = total;
  applyPenalty(product, penalty, direction);
  const penaltyCurvature = dot(product, direction, stride) + biasRegParam * bias * bias;

  for (let start = first, end = first + count; start < end; start += blockLength) {
    const length = min(blockLength, end - start);
    const indices = skip(columns, start),
      ratings = skip(values, start);
    dotRows(dots, otherFactors, stride, indices, length, direction);
    for (let j = 0; j < length; j += 4) {
      const change = withinBlock(f32x4.add(v128.load(skip(dots, j)), ownBias), length - j);
      let weighted = change;
      if (isImplicit) {
        weighted = f32x4.mul(change, f32x4.mul(alphas, f32x4.abs(v128.load(skip(ratings, j)))));
      }
      v128.store(skip(dots, j), weighted);
      total = f32x4.add(total, weighted);
      squares = multiplyAdd(squares, weighted, change);
    }
    if (needsProduct) addRows(product, otherFactors, stride, indices, length, dots);
  }
  biasPart = sumLanes(total) + biasRegParam * bias;
  return penaltyCurvature + sumLanes(squares);
}
