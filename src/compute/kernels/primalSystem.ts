// Solves a row in its unknowns: the usual form, for rows with at least as many entries as unknowns.
import { solveSystem } from './cholesky';
import { addRows } from './gatheredRows';
import { baseMatrix, biasRegParam, implicit, rank } from './inputs';
import {
  addEntries,
  BLOCK_LENGTH,
  rightSide,
  size,
  startEquations,
  system,
  targets,
  weights,
  width,
} from './normalEquations';
import { solvablePenalty, targetOf, weightOf } from './rowProblem';
import { takeScratch } from './scratch';
import { clear, copy, floatAt, intAt, padded, setFloat, skip } from './vectors';

let reduced: usize;
let reducedSolution: usize;

export function reservePrimal(): void {
  reduced = takeScratch(width * width);
  reducedSolution = takeScratch(width);
}

export function buildPrimal(first: i32, count: i32, penalty: f32): void {
  startEquations();
  for (let start = first, end = first + count; start < end; start += BLOCK_LENGTH) {
    const length = min(BLOCK_LENGTH, end - start);
    for (let j = 0; j < length; j++) {
      setFloat(weights, j, weightOf(start + j));
      setFloat(targets, j, targetOf(start + j));
    }
    addEntries(start, length);
  }
  // With implicit feedback, YᵀY alone says which directions are open, however large the counts.
  const unweighted = implicit ? baseMatrix : system;
  let trace: f32 = 0;
  for (let i = 0; i < rank; i++) trace += floatAt(unweighted, i * width + i);
  const lambda = solvablePenalty(penalty, trace);
  for (let i = 0; i < size; i++) {
    const diagonal = i * width + i;
    setFloat(system, diagonal, floatAt(system, diagonal) + (i < rank ? lambda : biasRegParam));
  }
}

export function solvePrimal(solution: usize): void {
  copy(solution, rightSide, width);
  solveSystem(system, width, size, solution);
}

/** `solvePrimalOver` reads whole rows. */
export function mirrorPrimal(): void {
  for (let i = 1; i < size; i++) {
    for (let j = 0; j < i; j++) setFloat(system, i * width + j, floatAt(system, j * width + i));
  }
}

/**
 * Solves for the `free` unknowns with the others held at zero. For each of the others, `solution`
 * gets the step (b − Ax)_i / A_ii that it would take if it alone were set free.
 */
export function solvePrimalOver(solution: usize, free: usize, freeCount: i32): void {
  const reducedWidth = padded(freeCount);
  clear(reduced, ((freeCount + 3) & ~3) * reducedWidth);
  clear(reducedSolution, reducedWidth);
  for (let i = 0; i < freeCount; i++) {
    const source = skip(system, intAt(free, i) * width),
      target = skip(reduced, i * reducedWidth);
    for (let j = i; j < freeCount; j++) setFloat(target, j, floatAt(source, intAt(free, j)));
    setFloat(reducedSolution, i, floatAt(rightSide, intAt(free, i)));
  }
  solveSystem(reduced, reducedWidth, freeCount, reducedSolution);

  clear(solution, width);
  addRows(solution, system, width, free, freeCount, reducedSolution);
  for (let i = 0; i < size; i++) {
    const diagonal = floatAt(system, i * width + i);
    const descent = floatAt(rightSide, i) - floatAt(solution, i);
    setFloat(solution, i, diagonal > 0 ? descent / diagonal : 0);
  }
  for (let i = 0; i < freeCount; i++)
    setFloat(solution, intAt(free, i), floatAt(reducedSolution, i));
}
