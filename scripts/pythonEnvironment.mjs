import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('../.cache/python', import.meta.url));
const WINDOWS = process.platform === 'win32';

function systemPython() {
  const names = WINDOWS ? ['py', 'python'] : ['python3', 'python'];
  const found = names.find((name) => spawnSync(name, ['--version']).status === 0);
  if (!found) throw new Error('Python 3.10 or later is needed, and is not on the PATH.');
  return found;
}

/**
 * The path of the Python of a virtual environment, `.cache/python/NAME`, that has `packages`
 * (pip requirements). It is made on first use, and again when the list changes.
 */
export function pythonEnvironment(name, packages) {
  const folder = join(CACHE, name);
  const python = WINDOWS ? join(folder, 'Scripts', 'python.exe') : join(folder, 'bin', 'python');
  // Written last, so that an interrupted installation is done again.
  const receipt = join(folder, 'installed.txt');
  const wanted = packages.toSorted().join('\n');
  if (existsSync(python) && existsSync(receipt) && readFileSync(receipt, 'utf8') === wanted) {
    return python;
  }

  console.error(`Installing ${packages.join(', ')} into ${folder}`);
  const toStandardError = { stdio: ['ignore', 2, 2] };
  execFileSync(systemPython(), ['-m', 'venv', '--clear', folder], toStandardError);
  const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...packages];
  execFileSync(python, install, toStandardError);
  writeFileSync(receipt, wanted);
  return python;
}
