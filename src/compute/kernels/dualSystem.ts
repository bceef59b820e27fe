// Solves an explicit row with n entries by an n by n system: x = Yᵀ(YYᵀ + λI)⁻¹t. Most items have
// far fewer ratings than there are factors, so this is much the smaller one. A bias is one more
// column of Y, of value √(λ / biasRegParam) so that λ penalises it by the right amount.
import { solveSystem } from './cholesky';
import { addRows } from './gatheredRows';
import { biases, biasRegParam, columns, implicit, otherFactors, rank, stride } from './inputs';
import { size, width } from './normalEquations';
import { solvablePenalty, targetOf } from './rowProblem';
import { takeScratch } from './scratch';
import { addGram } from './tile';
import { clear, copy, dot, floatAt, intAt, padded, setFloat, skip } from './vectors';

/** For each entry. The bias's column adds λ / biasRegParam everywhere, which must not drown λ. */
const LEAST_BIAS_PENALTY: f32 = 1e-4;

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

export function suitsDual(count: i32): bool {
  return !implicit && count < rank && (!biases || biasRegParam > LEAST_BIAS_PENALTY * <f32>count);
}

export function buildDual(first: i32, count: i32, penalty: f32): void {
  indices = skip(columns, first);
  entryCount = count;
  const span = padded(count),
    dimensions = rank;
  clear(transposed, size * span);
  clear(targets, span);
  clear(kernel, ((count + 3) & ~3) * span);
  let trace: f32 = 0;
  for (let j = 0; j < count; j++) {
    const y = skip(otherFactors, intAt(indices, j) * stride),
      column = skip(transposed, j);
    for (let i = 0; i < dimensions; i++) setFloat(column, i * span, floatAt(y, i));
    trace += dot(y, y, stride);
    setFloat(targets, j, targetOf(first + j));
  }
  lambda = solvablePenalty(penalty, trace);
  for (let j = 0; j < count; j++) {
    if (biases) setFloat(transposed, dimensions * span + j, sqrt(lambda / biasRegParam));
    setFloat(kernel, j * span + j, lambda);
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
