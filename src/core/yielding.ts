import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled, type Job } from '../protocol/job';

const SLICE_MS = 25;
let lastYield = performance.now();

/**
 * Call this often in long loops on the engine's main thread. Every so often it lets messages in,
 * so that a cancellation or the side panel's question does not wait for the loop to end.
 */
export async function yieldIfDue(job: Job): Promise<void> {
  if (performance.now() - lastYield > SLICE_MS) {
    await setImmediate();
    lastYield = performance.now();
  }
  throwIfCancelled(job);
}
