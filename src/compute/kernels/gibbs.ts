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
  meanSums,
  noiseRate,
  noiseShape,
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
import { resetScratch, takeScratch } from './scratch';
import { addScaled, copy, floatAt, intAt, padded, setFloat, skip } from './vectors';

/** `normals` holds 2^14 standard-normal numbers to pick from. */
const NORMAL_BITS = 14;
/** Ratings that can be fitted exactly would otherwise drive the precision to infinity. */
const LARGEST_WEIGHT: f32 = 1000;

/** It restarts from the seed and the row's index, so that threads share no random state. */
let randomState: u32;

export function sampleRows(begin: i32, end: i32): void {
  resetScratch();
  reserveNormalEquations();
  reserveCholesky(width);
  const mean = takeScratch(width);

  for (let row = begin; row < end; row++) {
    const first = intAt(offsets, row),
      last = intAt(offsets, row + 1);
    if (first === last) continue;
    randomState = scramble(seed ^ scramble(row));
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

/** output[row] = (draw, features, weight), whose Gram matrix is all that the next prior needs. */
function record(row: i32): void {
  const target = skip(output, row * padded(size + featureCount + 1));
  copy(target, rightSide, width);
  for (let feature = 0; feature < featureCount; feature++) {
    setFloat(target, size + feature, floatAt(rowFeatures, row * featureCount + feature));
  }
  setFloat(target, size + featureCount, floatAt(rowWeights, row));
}

// @inline
function nextNormal(): f32 {
  randomState += 0x9e3779b9;
  return floatAt(normals, scramble(randomState) >>> (32 - NORMAL_BITS));
}

/** MurmurHash3's finaliser. */
// @inline
function scramble(bits: u32): u32 {
  bits = (bits ^ (bits >>> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
  return bits ^ (bits >>> 16);
}
