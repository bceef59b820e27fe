import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { npm } from './npm.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

/** Runs a script of the checkout, and tells whether it succeeded. */
export function runScript(script, args = [], options = {}) {
  const command = [join(ROOT, script), ...args];
  return (
    spawnSync(process.execPath, command, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0
  );
}

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(
    ([folder, locked]) =>
      folder === '' ||
      locked.optional ||
      (existsSync(join(ROOT, folder, 'package.json')) &&
        readJson(folder, 'package.json').version === locked.version),
  );
}

/** Brings node_modules and dist up to date, from a fresh clone if need be. */
export function installAndBuild() {
  if (!isInstalled()) {
    console.error('Installing the dependencies.');
    npm(['install', '--include=dev', '--no-save', '--ignore-scripts'], { cwd: ROOT });
  }
  if (!runScript('scripts/build.mjs')) process.exit(1);
}
