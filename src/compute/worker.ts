// A worker thread: takes ranges of tasks from a shared counter until none is left.
import { parentPort, workerData } from 'node:worker_threads';
import kernelBytes from '../../dist/kernels.wasm';
import type { Assignment, WorkerSetup } from './kernelInputs';

/** Ranges grow until one takes this long, which bounds both the overhead and the wait to cancel. */
const RANGE_MS = 0.5;

const { memory, nextTask } = workerData as WorkerSetup;
const { exports } = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes), {
  env: { memory },
});

function work({ kernel, taskCount, threadCount, inputs }: Assignment): void {
  for (const [name, value] of Object.entries(inputs)) {
    (exports[name] as { value: number }).value = value;
  }
  const run = exports[kernel] as (begin: number, end: number) => void;
  const longestRange = Math.ceil(taskCount / (32 * threadCount));
  for (let length = 1; ;) {
    const begin = Atomics.add(nextTask, 0, length);
    if (begin >= taskCount) return;
    const started = performance.now();
    run(begin, Math.min(begin + length, taskCount));
    const isQuick = performance.now() - started < RANGE_MS;
    length = isQuick ? Math.min(2 * length, longestRange) : Math.ceil(length / 2);
  }
}

parentPort?.on('message', (assignment: Assignment) => {
  work(assignment);
  parentPort?.postMessage('done');
});
