import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { bundleForNode } from '../../../scripts/build/node.mjs';

// No test runs the benchmark, and its types are not checked, so a renamed export would go unseen.
it('finds everything that the benchmark imports', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'reclab-bench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { warnings } = await bundleForNode('test/bench/main.ts', join(folder, 'main.js'));
  expect(warnings).toEqual([]);
});
