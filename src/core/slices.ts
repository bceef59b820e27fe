import { yieldIfDue } from './yielding';
import type { Job } from '../protocol/job';

const SLICE = 1 << 16;

/** Runs `work` over 0 to `length` a slice at a time, so that the job can be cancelled between. */
export async function inSlices(
  length: number,
  job: Job,
  work: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < length; start += SLICE) {
    work(start, Math.min(start + SLICE, length));
    await yieldIfDue(job);
  }
}

/** Runs `work` on each row in turn, with a pause whenever a slice's worth of entries is done. */
export async function forEachRow(
  offsets: Uint32Array,
  job: Job,
  work: (row: number, start: number, end: number) => void,
): Promise<void> {
  const rowCount = offsets.length - 1;
  const runSlice = (row: number): number => {
    const stop = offsets[row] + SLICE;
    for (; row < rowCount && offsets[row] < stop; row++) work(row, offsets[row], offsets[row + 1]);
    return row;
  };
  for (let row = 0; row < rowCount; row = runSlice(row)) await yieldIfDue(job);
}
