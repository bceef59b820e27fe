// Draws each row (factors and bias) from its posterior N(A⁻¹b, A⁻¹), where
//
//   A = Λ + Σ τ_j y_j y_jᵀ,   b = Λμ + Σ τ_j t_j y_j,   τ_j = rowWeight · columnWeight_j.
//
// With A = UᵀU that is x = U⁻¹(U⁻ᵀb + z) for standard-normal z: ALS's solution, plus noise.
import { factorise, reserveCholesky, solveLower, solveUpper } from './cholesky';
import { storeRow } from './exactSolver';
import { dotRows } from './gatheredRows';
import {
  biases,
  columns,
  columnWeights,
  factors,
  featureCount,
  normals,
  offsets,
  otherFactors,
  output,
  priorTargets,
  rowFeatures,
  rowWeights,
  seed,
  stride,
} from './inputs';
import {
  addEntries,
  BLOCK_LENGTH,
  reserveNormalEquations,
  rightSide,
  size,
  startEquations,
  system,
  targets,
  weights,
  width,
} from './normalEquations';
import { targetOf } from './rowProblem';
import { resetScratch } from './scratch';
import { addScaled, floatAt, intAt, setFloat, skip } from './vectors';

/** `normals` holds 2^14 standard-normal numbers to pick from. */
const NORMAL_BITS = 14;

export function sampleRows(begin: i32, end: i32): void {
  resetScratch();
  reserveNormalEquations();
  reserveCholesky(width);

  for (let row = begin; row < end; row++) {
    const first = intAt(offsets, row),
      last = intAt(offsets, row + 1);
    if (first === last) continue;
    buildPosterior(row, first, last);
    factorise(system, width, size);
    solveLower(system, width, size, rightSide);
    addNoise(row);
    solveUpper(system, width, size, rightSide);
    storeRow(row, rightSide);
    setFloat(output, row, squaredError(row, first, last));
  }
}

function buildPosterior(row: i32, first: i32, last: i32): void {
  startEquations();
  // The prior mean is linear in the row's features, so Λμ is too.
  for (let feature = 0; feature < featureCount; feature++) {
    const amount = floatAt(rowFeatures, row * featureCount + feature);
    addScaled(rightSide, amount, skip(priorTargets, feature * width), width);
  }
  const rowWeight = floatAt(rowWeights, row);
  for (let start = first; start < last; start += BLOCK_LENGTH) {
    const length = min(BLOCK_LENGTH, last - start);
    for (let j = 0; j < length; j++) {
      const precision = rowWeight * floatAt(columnWeights, intAt(columns, start + j));
      setFloat(weights, j, precision);
      setFloat(targets, j, precision * targetOf(start + j));
    }
    addEntries(start, length);
  }
}

/** SplitMix64, started from the seed and the row, so that threads share no random state. */
function addNoise(row: i32): void {
  let state = ((<u64>seed) << 32) | (<u64>row);
  for (let i = 0; i < size; i++) {
    state += splice(0x9e3779b9, 0x7f4a7c15);
    let bits = (state ^ (state >> 30)) * splice(0xbf58476d, 0x1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * splice(0x94d049bb, 0x133111eb);
    setFloat(
      rightSide,
      i,
      floatAt(rightSide, i) + floatAt(normals, <i32>(bits >> (64 - NORMAL_BITS))),
    );
  }
}

// @inline
function splice(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | (<u64>low);
}

/** Σ columnWeight_j · error_j², from which the row's own noise precision is drawn. */
function squaredError(row: i32, first: i32, last: i32): f32 {
  const bias = floatAt(biases, row),
    dots = targets;
  let sum: f32 = 0;
  for (let start = first; start < last; start += BLOCK_LENGTH) {
    const length = min(BLOCK_LENGTH, last - start);
    dotRows(dots, otherFactors, stride, skip(columns, start), length, skip(factors, row * stride));
    for (let j = 0; j < length; j++) {
      const error = targetOf(start + j) - bias - floatAt(dots, j);
      sum += floatAt(columnWeights, intAt(columns, start + j)) * error * error;
    }
  }
  return sum;
}
