import { add8 } from './gatheredRows';
import { multiplyAdd, skip } from './vectors';

/**
 * The register tile behind every dense product: a 4 by 8 block of `target`, whose rows are
 * `width` apart, gains sign · Σ_p a_p b_pᵀ over `count` vectors a_p (4 long) and b_p (8 long).
 */
// @inline
export function addTile(
  target: usize,
  width: i32,
  sign: f32,
  a: usize,
  aStep: i32,
  b: usize,
  bStep: i32,
  count: i32,
): void {
  let s0 = f32x4.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    s4 = s0,
    s5 = s0,
    s6 = s0,
    s7 = s0;
  const aBytes = (<usize>aStep) << 2,
    bBytes = (<usize>bStep) << 2;
  for (const end = b + <usize>count * bBytes; b !== end; a += aBytes, b += bBytes) {
    const low = v128.load(b),
      high = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    s0 = multiplyAdd(s0, factor, low);
    s1 = multiplyAdd(s1, factor, high);
    factor = v128.load32_splat(a, 4);
    s2 = multiplyAdd(s2, factor, low);
    s3 = multiplyAdd(s3, factor, high);
    factor = v128.load32_splat(a, 8);
    s4 = multiplyAdd(s4, factor, low);
    s5 = multiplyAdd(s5, factor, high);
    factor = v128.load32_splat(a, 12);
    s6 = multiplyAdd(s6, factor, low);
    s7 = multiplyAdd(s7, factor, high);
  }
  const signs = f32x4.splat(sign);
  add8(target, f32x4.mul(signs, s0), f32x4.mul(signs, s1));
  add8(skip(target, width), f32x4.mul(signs, s2), f32x4.mul(signs, s3));
  add8(skip(target, 2 * width), f32x4.mul(signs, s4), f32x4.mul(signs, s5));
  add8(skip(target, 3 * width), f32x4.mul(signs, s6), f32x4.mul(signs, s7));
}

/** Rows `top` to `top + 3` of the upper triangle gain sign · BᵀB, for the `count` rows B. */
export function addGramPanel(
  matrix: usize,
  width: i32,
  top: i32,
  sign: f32,
  block: usize,
  count: i32,
): void {
  for (let left = top & ~7; left < width; left += 8) {
    const target = skip(matrix, top * width + left);
    addTile(target, width, sign, skip(block, top), width, skip(block, left), width, count);
  }
}

/** The upper triangle of the first `size` rows gains sign · BᵀB. */
export function addGram(
  matrix: usize,
  width: i32,
  size: i32,
  sign: f32,
  block: usize,
  count: i32,
): void {
  for (let top = 0; top < size; top += 4) addGramPanel(matrix, width, top, sign, block, count);
}
