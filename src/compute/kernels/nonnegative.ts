// Non-negative least squares by block principal pivoting (Júdice and Pires): guess which unknowns
// are positive, solve for those, and exchange every one that the result contradicts.
import { solveDualOver } from './dualSystem';
import { rank } from './inputs';
import { size, width } from './normalEquations';
import { solvePrimalOver } from './primalSystem';
import { takeScratch } from './scratch';
import { floatAt, intAt, setFloat, setInt } from './vectors';

/** Full exchanges allowed without progress. After that one unknown moves at a time, which ends. */
const PATIENCE = 3;
/** A contradiction this small beside the largest unknown is rounding noise. */
const TOLERANCE: f32 = 1e-5;

let isFree: usize;
let free: usize;
let contradicted: usize;

export function reserveNonnegative(): void {
  isFree = takeScratch(width);
  free = takeScratch(width);
  contradicted = takeScratch(width);
}

/** The first guess is the unknowns that are positive in `previous`. A bias is always free. */
export function solveNonnegative(solution: usize, previous: usize, dual: bool): void {
  for (let i = 0; i < size; i++) setInt(isFree, i, i32(i === rank || floatAt(previous, i) > 0));
  let fewest = size + 1;
  let patience = PATIENCE;

  for (let round = 0; round < 10 * size + 50; round++) {
    let freeCount = 0;
    for (let i = 0; i < size; i++) {
      setInt(free, freeCount, i);
      freeCount += intAt(isFree, i);
    }
    if (dual) solveDualOver(solution, free, freeCount);
    else solvePrimalOver(solution, free, freeCount);

    const count = listContradictions(solution);
    if (count === 0) break;
    patience = count < fewest ? PATIENCE : patience - 1;
    fewest = min(fewest, count);
    for (let at = patience >= 0 ? 0 : count - 1; at < count; at++) {
      const i = intAt(contradicted, at);
      setInt(isFree, i, 1 - intAt(isFree, i));
    }
  }
  for (let i = 0; i < rank; i++) {
    setFloat(solution, i, <f32>intAt(isFree, i) * max<f32>(floatAt(solution, i), 0));
  }
}

/** Free unknowns that went negative, and zeros that would rather be positive. */
function listContradictions(solution: usize): i32 {
  let largest = f32x4.splat(0);
  for (let at: usize = 0; at < (<usize>width) << 2; at += 16) {
    largest = f32x4.pmax(largest, v128.load(solution + at));
  }
  largest = f32x4.pmax(largest, f32x4.shuffle(largest, largest, 2, 3, 0, 1));
  const noise = TOLERANCE * max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));

  let count = 0;
  for (let i = 0; i < rank; i++) {
    setInt(contradicted, count, i);
    const value = floatAt(solution, i);
    count += i32(select(-value, value, intAt(isFree, i)) > noise);
  }
  return count;
}
