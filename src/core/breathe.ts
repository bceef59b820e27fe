import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled, type Job } from '../protocol/job';

const SLICE_MS = 25;
let lastBreath = performance.now();

/**
 * Call this often in long loops on the engine's main thread. Every so often it lets messages in,
 * so that a cancellation or the side panel's question does not wait for the loop to end.
 */
export async function breathe(job: Job): Promise<void> {
  if (performance.now() - lastBreath > SLICE_MS) {
    await setImmediate();
    lastBreath = performance.now();
  }
  throwIfCancelled(job);
}
