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
let movedRows: usize;
/** YYᵀ + λI over the unknowns that are free, and a copy of it to factorise. */
let kernel: usize;
let factorised: usize;
let targets: usize;
let multipliers: usize;

export function reserveDual(): void {
  transposed = takeScratch(width * width);
  movedRows = takeScratch(width * width);
  factorised = takeScratch(width * width);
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
  clear(kernel, ((count + 3) & ~3) * span);
  for (let j = 0; j < count; j++) {
    const y = skip(otherFactors, intAt(indices, j) * stride),
      column = skip(transposed, j);
    for (let i = 0; i < dimensions; i++) setFloat(column, i * span, floatAt(y, i));
    if (biases) setFloat(column, dimensions * span, sqrt(penalty / biasRegParam));
    setFloat(targets, j, targetOf(first + j));
    setFloat(kernel, j * span + j, penalty);
  }
}

export function solveDual(solution: usize): void {
  addGram(kernel, padded(entryCount), entryCount, 1, transposed, size);
  solveDualOverFree(solution);
}

/** Frees (sign 1) or binds (sign −1) the listed unknowns. None is free to begin with. */
export function moveInDual(unknowns: usize, count: i32, sign: f32): void {
  if (count === 0) return;
  const span = padded(entryCount);
  for (let i = 0; i < count; i++) {
    copy(skip(movedRows, i * span), skip(transposed, intAt(unknowns, i) * span), span);
  }
  addGram(kernel, span, entryCount, sign, movedRows, count);
}

/** As `solvePrimalOver`. Yᵀa is the solution where free, and a multiple of b − Ax elsewhere. */
export function solveDualOverFree(solution: usize): void {
  const count = entryCount,
    span = padded(count);
  copy(factorised, kernel, ((count + 3) & ~3) * span);
  copy(multipliers, targets, span);
  solveSystem(factorised, span, count, multipliers);

  clear(solution, width);
  addRows(solution, otherFactors, stride, indices, count, multipliers);
  if (!biases) return;
  let sum: f32 = 0;
  for (let j = 0; j < count; j++) sum += floatAt(multipliers, j);
  setFloat(solution, rank, (sum * lambda) / biasRegParam);
}
