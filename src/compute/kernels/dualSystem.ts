// Solves an explicit row with n entries by an n by n system: x = Yᵀ(YYᵀ + λI)⁻¹t. Most items have
// far fewer ratings than there are factors, so this is much the smaller one. A bias is one more
// column of Y, of value √(λ / biasRegParam) so that λ penalises it by the right amount.
import { solveSystem } from './cholesky';
import { addRows } from './gatheredRows';
import { biases, biasRegParam, columns, implicit, otherFactors, rank, stride } from './inputs';
import { size, width } from './normalEquations';
import { targetOf } from './rowProblem';
import { takeScratch } from './scratch';
import { addGram } from './tile';
import { clear, copy, floatAt, intAt, padded, setFloat, skip } from './vectors';

let indices: usize;
let entryCount: i32;
let lambda: f32;
let transposed: usize;
let freeRows: usize;
let kernel: usize;
let targets: usize;
let multipliers: usize;

export function reserveDual(): void {
  transposed = takeScratch(width * width);
  freeRows = takeScratch(width * width);
  kernel = takeScratch(width * width);
  targets = takeScratch(width);
  multipliers = takeScratch(width);
}

export function suitsDual(count: i32, penalty: f32): bool {
  return !implicit && count < rank && penalty > 0 && (!biases || biasRegParam > 0);
}

export function buildDual(first: i32, count: i32, penalty: f32): void {
  indices = skip(columns, first);
  entryCount = count;
  lambda = penalty;
  const span = padded(count),
    dimensions = rank;
  clear(transposed, size * span);
  clear(targets, span);
  for (let j = 0; j < count; j++) {
    const y = skip(otherFactors, intAt(indices, j) * stride),
      column = skip(transposed, j);
    for (let i = 0; i < dimensions; i++) setFloat(column, i * span, floatAt(y, i));
    if (biases) setFloat(column, dimensions * span, sqrt(penalty / biasRegParam));
    setFloat(targets, j, targetOf(first + j));
  }
}

export function solveDual(solution: usize): void {
  solveWith(solution, transposed, size);
}

/** As `solvePrimalOver`. Yᵀa is the solution where free, and a multiple of b − Ax elsewhere. */
export function solveDualOver(solution: usize, free: usize, freeCount: i32): void {
  const span = padded(entryCount);
  for (let i = 0; i < freeCount; i++) {
    copy(skip(freeRows, i * span), skip(transposed, intAt(free, i) * span), span);
  }
  solveWith(solution, freeRows, freeCount);
}

function solveWith(solution: usize, dimensionRows: usize, dimensions: i32): void {
  const count = entryCount,
    span = padded(count);
  clear(kernel, ((count + 3) & ~3) * span);
  for (let j = 0; j < count; j++) setFloat(kernel, j * span + j, lambda);
  addGram(kernel, span, count, 1, dimensionRows, dimensions);
  copy(multipliers, targets, span);
  solveSystem(kernel, span, count, multipliers);

  clear(solution, width);
  addRows(solution, otherFactors, stride, indices, count, multipliers);
  if (!biases) return;
  let sum: f32 = 0;
  for (let j = 0; j < count; j++) sum += floatAt(multipliers, j);
  setFloat(solution, rank, (sum * lambda) / biasRegParam);
}
