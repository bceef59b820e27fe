import { expect, it } from 'vitest';
import { Heap, HEAP_LIMIT_BYTES } from '../../../src/compute/heap';
import { withWorkspace } from '../../../src/compute/workspace';
import { useCompute } from '../support/matrices';

const compute = useCompute();
const spin = (context, tasks) =>
  withWorkspace(context, (workspace) =>
    workspace.run('multiplyAddPeak', tasks, { steps: 100_000 }, 32),
  );

it('stops a kernel that would run for days when cancelled, and then runs the next', async () => {
  const controller = new AbortController();
  const endless = spin({ ...compute, job: { signal: controller.signal } }, 2e9);
  const queued = spin(compute, 4);
  setTimeout(() => controller.abort(), 200);
  await expect(endless).rejects.toMatchObject({ code: 'cancelled' });
  await expect(queued).resolves.toBeUndefined();
});

it('reuses freed memory, zeroed', () => {
  const heap = new Heap();
  const [first, second] = [heap.allocate(100_000), heap.allocate(8)];
  new Uint8Array(heap.memory.buffer, first, 100_000).fill(7);
  heap.free(first);
  expect(heap.allocate(50_000)).toBe(first);
  expect(new Uint8Array(heap.memory.buffer, first, 50_000).every((byte) => byte === 0)).toBe(true);
  expect(heap.allocate(100_000)).toBeGreaterThan(second);
});

it('refuses more memory than WebAssembly can address', () => {
  expect(() => new Heap().allocate(HEAP_LIMIT_BYTES)).toThrow(/not enough memory/);
});
