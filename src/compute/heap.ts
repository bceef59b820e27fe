import { UserError } from '../protocol/errors';

const PAGE_BYTES = 65_536;
const MAXIMUM_PAGES = 65_536;
/** A cache line, so that two threads' arrays never share one. */
const ALIGNMENT = 64;
/** Kernels read in fours, up to three numbers past the end of an array. */
const OVERRUN_BYTES = 16;

/** WebAssembly addresses are 32 bits. */
export const HEAP_LIMIT_BYTES = PAGE_BYTES * MAXIMUM_PAGES;

/** The memory that all workers share, with a first-fit allocator. It grows and never shrinks. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  /** In address order. The first page stays unused, as the compiler assumes. */
  private readonly blocks = [{ start: 0, end: PAGE_BYTES }];

  /** The address of `bytes` zeroed bytes. */
  allocate(bytes: number): number {
    const size = Math.ceil((bytes + OVERRUN_BYTES) / ALIGNMENT) * ALIGNMENT;
    const before = this.blocks.findIndex(
      ({ end }, at) => end + size <= (this.blocks[at + 1]?.start ?? Infinity),
    );
    const start = this.blocks[before].end;
    const usedBefore = this.memory.buffer.byteLength;
    this.growTo(start + size);
    if (start < usedBefore) {
      // Shared memory is filled an element at a time, so the widest is the quickest.
      new BigUint64Array(this.memory.buffer, start, Math.min(size, usedBefore - start) / 8).fill(
        0n,
      );
    }
    this.blocks.splice(before + 1, 0, { start, end: start + size });
    return start;
  }

  free(address: number): void {
    this.blocks.splice(
      this.blocks.findIndex(({ start }) => start === address),
      1,
    );
  }

  private growTo(bytes: number): void {
    const pages = Math.ceil((bytes - this.memory.buffer.byteLength) / PAGE_BYTES);
    try {
      if (pages > 0) this.memory.grow(pages);
    } catch {
      throw new UserError(
        'There is not enough memory for this job. Choose a smaller model, or take a sample.',
        'too-large',
      );
    }
  }
}
