import { scratch, steps } from './inputs';

/**
 * The yardstick for the other kernels: `steps` times six 128-bit multiplications and six
 * additions, all independent and in registers. A task is 24 · steps multiply-adds.
 */
export function multiplyAddPeak(begin: i32, end: i32): void {
  const one = f32x4.add(f32x4.splat(1), v128.load(scratch));
  let p0 = v128.load(scratch, 16),
    p1 = v128.load(scratch, 32),
    p2 = v128.load(scratch, 48);
  let p3 = v128.load(scratch, 64),
    p4 = v128.load(scratch, 80),
    p5 = v128.load(scratch, 96);
  let s0 = p0,
    s1 = p1,
    s2 = p2,
    s3 = p3,
    s4 = p4,
    s5 = p5;
  for (let step = (end - begin) * steps; step > 0; step--) {
    p0 = f32x4.mul(p0, one);
    p1 = f32x4.mul(p1, one);
    p2 = f32x4.mul(p2, one);
    p3 = f32x4.mul(p3, one);
    p4 = f32x4.mul(p4, one);
    p5 = f32x4.mul(p5, one);
    s0 = f32x4.add(s0, one);
    s1 = f32x4.add(s1, one);
    s2 = f32x4.add(s2, one);
    s3 = f32x4.add(s3, one);
    s4 = f32x4.add(s4, one);
    s5 = f32x4.add(s5, one);
  }
  const products = v128.or(v128.or(v128.or(p0, p1), v128.or(p2, p3)), v128.or(p4, p5));
  const sums = v128.or(v128.or(v128.or(s0, s1), v128.or(s2, s3)), v128.or(s4, s5));
  v128.store(scratch, v128.or(products, sums), 112);
}
