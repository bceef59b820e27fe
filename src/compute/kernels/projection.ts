// What keeps a conjugate-gradient search within x ≥ 0: it moves only the factors that are positive
// or would rise from zero, and then projects. A row that this leaves unchanged is the optimum.
import { stride } from './inputs';

/** x ← max(x, 0) */
export function project(x: usize): void {
  for (let at: usize = 0, end = (<usize>stride) << 2; at < end; at += 16) {
    v128.store(x + at, f32x4.pmax(v128.load(x + at), f32x4.splat(0)));
  }
}

/** Sets `held` to all ones where neither x nor the residual is positive, to serve as a mask. */
export function markHeld(held: usize, x: usize, residual: usize): void {
  for (let at: usize = 0, end = (<usize>stride) << 2; at < end; at += 16) {
    const larger = f32x4.pmax(v128.load(residual + at), v128.load(x + at));
    v128.store(held + at, f32x4.le(larger, f32x4.splat(0)));
  }
}

export function clearHeld(vector: usize, held: usize): void {
  for (let at: usize = 0, end = (<usize>stride) << 2; at < end; at += 16) {
    v128.store(vector + at, v128.andnot(v128.load(vector + at), v128.load(held + at)));
  }
}
