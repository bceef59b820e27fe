// Standard-normal numbers, picked from the 2^14 in `normals`.
import { normals, seed } from './inputs';
import { floatAt } from './vectors';

const NORMAL_BITS = 14;

let randomState: u32;

/** Each task restarts from the seed and its own index, so that threads share no random state. */
// @inline
export function startDraws(task: i32): void {
  randomState = scramble(seed ^ scramble(task));
}

// @inline
export function nextNormal(): f32 {
  randomState += 0x9e3779b9;
  return floatAt(normals, scramble(randomState) >>> (32 - NORMAL_BITS));
}

/** MurmurHash3's finaliser. */
// @inline
function scramble(bits: u32): u32 {
  bits = (bits ^ (bits >>> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
  return bits ^ (bits >>> 16);
}
