import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, because it only ever runs out in a test that fails. */
export const PATIENCE_MS = 60_000;

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(what, probe) {
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline) {
    const found = await probe();
    if (found) return found;
    await sleep(50);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
