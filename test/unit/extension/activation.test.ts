import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { bundleForNode } from '../../../scripts/build/node.mjs';

/** Our own code with room to grow: any large library, or the engine, would break it. */
const MOST_BYTES = 100_000;

it('loads a small bundle, which asks for the API once', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'reclab-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await bundleForNode('src/extension/extension.ts', join(folder, 'extension.js'));
  const bundle = readFileSync(join(folder, 'extension.js'), 'utf8');
  expect(bundle.match(/require\("vscode"\)/g)).toHaveLength(1);
  expect(bundle.length).toBeLessThan(MOST_BYTES);
});
