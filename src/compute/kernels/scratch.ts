import { scratch } from './inputs';
import { padded, skip } from './vectors';

let next: usize;

/** Starts handing out this thread's scratch memory from its beginning. */
export function resetScratch(): void {
  next = scratch;
}

/** Room for `count` four-byte numbers. The caller of the kernel has sized the scratch memory. */
export function takeScratch(count: i32): usize {
  const start = next;
  next = skip(start, padded(count));
  return start;
}
