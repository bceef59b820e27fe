// Draws each row (factors and bias) from its posterior N(A⁻¹b, A⁻¹), where
//
//   A = Λ + Σ τ_j y_j y_jᵀ,   b = Λμ + Σ τ_j t_j y_j,   τ_j = rowWeight · columnWeight_j.
//
// With A = UᵀU that is x = U⁻¹(U⁻ᵀb + z) for standard-normal z: ALS's solution, plus noise.
//
// The prior mean μ is linear in a few dense features, plus a shift that effects.ts draws. The shift
// is kept as the difference between the row and its record.
import { factorise, reserveCholesky, solveLower, solveUpper } from './cholesky';
import { storeRow } from './exactSolver';
import { dotRows } from './gatheredRows';
import {
  baseMatrix,
  biases,
  columns,
  columnWeights,
  factors,
  featureCount,
  meanSums,
  noiseRate,
  noiseShape,
  offsets,
  otherFactors,
  output,
  priorTargets,
  rowFeatures,
  rowWeights,
  shifts,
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
import { nextNormal, startDraws } from './normals';
import { targetOf } from './rowProblem';
import { resetScratch, takeScratch } from './scratch';
import { addScaled, clear, copy, floatAt, intAt, padded, setFloat, skip } from './vectors';

/** Ratings that can be fitted exactly would otherwise drive the precision to infinity. */
const LARGEST_WEIGHT: f32 = 1000;

let shift: usize;

export function sampleRows(begin: i32, end: i32): void {
  resetScratch();
  reserveNormalEquations();
  reserveCholesky(width);
  const mean = takeScratch(width);
  shift = takeScratch(width);
  clear(shift, width);

  for (let row = begin; row < end; row++) {
    const first = intAt(offsets, row),
      last = intAt(offsets, row + 1);
    if (first === last) continue;
    startDraws(row);
    buildPosterior(row, first, last);
    factorise(system, width, size);
    solveLower(system, width, size, rightSide);
    if (meanSums) {
      copy(mean, rightSide, width);
      solveUpper(system, width, size, mean);
      addScaled(skip(meanSums, row * width), 1, mean, width);
    }
    for (let i = 0; i < size; i++) setFloat(rightSide, i, floatAt(rightSide, i) + nextNormal());
    solveUpper(system, width, size, rightSide);
    storeRow(row, rightSide);
    drawWeight(row, first, last);
    record(row);
  }
}

function buildPosterior(row: i32, first: i32, last: i32): void {
  startEquations();
  // The prior mean is linear in the row's features, so Λμ is too.
  for (let feature = 0; feature < featureCount; feature++) {
    const amount = floatAt(rowFeatures, row * featureCount + feature);
    addScaled(rightSide, amount, skip(priorTargets, feature * width), width);
  }
  for (let i = 0; shifts && i < size; i++) {
    const drawn = i < size - 1 ? floatAt(factors, row * stride + i) : floatAt(biases, row);
    setFloat(shift, i, drawn - floatAt(recordOf(row), i));
    addScaled(rightSide, floatAt(shift, i), skip(baseMatrix, i * width), width);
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

/** weight ~ Gamma(noiseShape + n/2, noiseRate + Σ columnWeight·error²/2), by Wilson and Hilferty. */
function drawWeight(row: i32, first: i32, last: i32): void {
  const bias = floatAt(biases, row),
    dots = targets;
  let squares: f32 = 0;
  for (let start = first; start < last; start += BLOCK_LENGTH) {
    const length = min(BLOCK_LENGTH, last - start);
    dotRows(dots, otherFactors, stride, skip(columns, start), length, skip(factors, row * stride));
    for (let j = 0; j < length; j++) {
      const error = targetOf(start + j) - bias - floatAt(dots, j);
      squares += floatAt(columnWeights, intAt(columns, start + j)) * error * error;
    }
  }
  const shape = noiseShape + <f32>(last - first) / 2;
  const root = max<f32>(0.1, 1 - 1 / (9 * shape) + nextNormal() / (3 * sqrt(shape)));
  const weight = (shape * root * root * root) / (noiseRate + squares / 2);
  setFloat(rowWeights, row, min(LARGEST_WEIGHT, weight));
}

/** A record is (draw − shift, features, weight). Their Gram matrix is all that the next prior needs. */
function record(row: i32): void {
  const target = recordOf(row);
  copy(target, rightSide, width);
  addScaled(target, -1, shift, width);
  for (let feature = 0; feature < featureCount; feature++) {
    setFloat(target, size + feature, floatAt(rowFeatures, row * featureCount + feature));
  }
  setFloat(target, size + featureCount, floatAt(rowWeights, row));
}

// @inline
function recordOf(row: i32): usize {
  return skip(output, row * padded(size + featureCount + 1));
}
