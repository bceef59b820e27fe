// A = UᵀU in place, on the upper triangle of a `size`-square matrix whose rows are `width` apart.
import { takeScratch } from './scratch';
import { addGramPanel } from './tile';
import { addScaled, dot, floatAt, setFloat, skip } from './vectors';

/** A pivot that has lost this much of its diagonal is float32 rounding noise. */
const SINGULAR: f32 = 2e-7;

/** 1 / U_ii, or 0 for an unknown that the system does not determine: it is then set to zero. */
let inversePivots: usize;

export function reserveCholesky(largestSize: i32): void {
  inversePivots = takeScratch(largestSize);
}

/** Leaves U without its diagonal, and zeros to the left of it within each 4 by 4 block. */
export function factorise(matrix: usize, width: i32, size: i32): void {
  const pivots = inversePivots;
  for (let i = 0; i < size; i++) setFloat(pivots, i, floatAt(matrix, i * width + i) * SINGULAR);

  for (let top = 0; top < size; top += 4) {
    if (top > 0) addGramPanel(matrix, width, top, -1, matrix, top);
    const corner = skip(matrix, top * width + top);
    const length = ((size + 3) & ~3) - top;
    const height = min(4, size - top);
    for (let i = 0; i < height; i++) {
      const row = skip(corner, i * width);
      const pivot = floatAt(row, i);
      const inverse: f32 = pivot > floatAt(pivots, top + i) ? 1 / sqrt(pivot) : 0;
      setFloat(pivots, top + i, inverse);

      const scale = f32x4.splat(inverse);
      const rightOfDiagonal = i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat(i));
      v128.store(row, v128.and(f32x4.mul(scale, v128.load(row)), rightOfDiagonal));
      for (let at = row + 16, end = skip(row, length); at < end; at += 16) {
        v128.store(at, f32x4.mul(scale, v128.load(at)));
      }
      for (let below = i + 1; below < height; below++) {
        addScaled(skip(corner, below * width), -floatAt(row, below), row, length);
      }
    }
  }
}

/** vector ← U⁻ᵀ vector */
export function solveLower(matrix: usize, width: i32, size: i32, vector: usize): void {
  const length = (size + 3) & ~3;
  for (let i = 0; i < size; i++) {
    const solved = floatAt(vector, i) * floatAt(inversePivots, i);
    const left = i & ~3;
    addScaled(skip(vector, left), -solved, skip(matrix, i * width + left), length - left);
  }
  // Scaled last: a scalar store between the vector loads above would stall each of them.
  for (let i = 0; i < size; i++)
    setFloat(vector, i, floatAt(vector, i) * floatAt(inversePivots, i));
}

/** vector ← U⁻¹ vector */
export function solveUpper(matrix: usize, width: i32, size: i32, vector: usize): void {
  const length = (size + 3) & ~3;
  for (let top = length - 4; top >= 0; top -= 4) {
    const bottom = min(top + 4, size);
    for (let i = bottom - 1; i >= top; i--) {
      const row = skip(matrix, i * width);
      let rest =
        floatAt(vector, i) - dot(skip(row, top + 4), skip(vector, top + 4), length - top - 4);
      for (let j = bottom - 1; j > i; j--) rest -= floatAt(row, j) * floatAt(vector, j);
      setFloat(vector, i, rest * floatAt(inversePivots, i));
    }
  }
}

/** vector ← A⁻¹ vector, destroying A. */
export function solveSystem(matrix: usize, width: i32, size: i32, vector: usize): void {
  factorise(matrix, width, size);
  solveLower(matrix, width, size, vector);
  solveUpper(matrix, width, size, vector);
}
