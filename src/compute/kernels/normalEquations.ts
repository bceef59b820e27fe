// One row's system (see rowProblem.ts) as an explicit matrix, with the bias as the last unknown.
import { addRows } from './gatheredRows';
import { baseMatrix, biases, columns, otherFactors, rank, stride } from './inputs';
import { takeScratch } from './scratch';
import { addGram } from './tile';
import { clear, copy, floatAt, intAt, padded, setFloat, setScaled, skip } from './vectors';

export const BLOCK_LENGTH = 64;

/** The number of unknowns, and the distance between rows of `system`. */
export let size: i32;
export let width: i32;
export let system: usize;
export let rightSide: usize;
/** The caller puts each block's w_j and t_j here. */
export let weights: usize;
export let targets: usize;
let block: usize;

export function reserveNormalEquations(): void {
  size = rank + (biases ? 1 : 0);
  width = padded(size);
  system = takeScratch(width * width);
  rightSide = takeScratch(width);
  weights = takeScratch(BLOCK_LENGTH);
  targets = takeScratch(BLOCK_LENGTH);
  block = takeScratch(BLOCK_LENGTH * width);
  clear(block, BLOCK_LENGTH * width);
}

export function startEquations(): void {
  const length = ((size + 3) & ~3) * width;
  if (baseMatrix) copy(system, baseMatrix, length);
  else clear(system, length);
  clear(rightSide, width);
}

/** Adds Σ w_j y_j y_jᵀ and Σ t_j y_j for up to BLOCK_LENGTH entries. */
export function addEntries(first: i32, count: i32): void {
  const indices = skip(columns, first);
  addRows(rightSide, otherFactors, stride, indices, count, targets);
  let targetSum: f32 = 0;
  for (let j = 0; j < count; j++) {
    const packed = skip(block, j * width);
    const root = sqrt(floatAt(weights, j));
    setScaled(packed, root, skip(otherFactors, intAt(indices, j) * stride), stride);
    if (biases) setFloat(packed, rank, root);
    targetSum += floatAt(targets, j);
  }
  if (biases) setFloat(rightSide, rank, floatAt(rightSide, rank) + targetSum);
  addGram(system, width, size, 1, block, count);
}
