// `npm run test:spark`: lints and type-checks the driver, then tests it against real Spark.
// Arguments go to vitest: `npm run test:spark -- exchange`.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { python } from './environment.mjs';

const DRIVER = 'src/spark/driver';
const VITEST = 'node_modules/vitest/vitest.mjs';

const STEPS = [
  [python, '-m', 'ruff', 'check', '--no-cache', DRIVER, 'test/spark'],
  [python, '-m', 'ruff', 'format', '--no-cache', '--check', DRIVER],
  [python, '-m', 'mypy', '--strict', '--cache-dir', resolve('.cache/mypy'), DRIVER],
  [process.execPath, 'scripts/build.mjs', 'kernels', 'worker', 'spark'],
  [process.execPath, VITEST, 'run', '-c', 'test/spark/vitest.config.mjs', ...process.argv.slice(2)],
];

for (const [program, ...args] of STEPS) {
  if (spawnSync(program, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
}
