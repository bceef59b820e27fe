// Builds dist/. Name targets to build only those: `npm run build -- kernels cli`.
import { buildKernels } from './build/kernels.mjs';
import { bundleForNode } from './build/node.mjs';
import { buildNotices } from './build/notices.mjs';
import { buildSchema } from './build/schema.mjs';
import { buildSpark } from './build/spark.mjs';
import { buildTypes } from './build/types.mjs';
import { buildWebview } from './build/webview.mjs';

const TARGETS = {
  kernels: buildKernels,
  worker: () => bundleForNode('src/compute/worker.ts', 'dist/worker.js'),
  engine: () => bundleForNode('src/engine/main.ts', 'dist/engine.js'),
  extension: () => bundleForNode('src/extension/extension.ts', 'dist/extension.js'),
  cli: () => bundleForNode('src/cli/main.ts', 'dist/cli.js'),
  library: () => bundleForNode('src/library/index.ts', 'dist/library.js'),
  webview: buildWebview,
  schema: buildSchema,
  types: buildTypes,
  spark: buildSpark,
  notices: buildNotices,
};

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(TARGETS)) await TARGETS[name]();
