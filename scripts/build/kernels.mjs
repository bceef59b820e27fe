import { mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';

const SOURCES = 'src/compute/kernels';
const OUTPUT = 'dist/kernels.wasm';

const modifiedAt = (path) =>
  stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );

/** `@inline` on a function is not TypeScript, so the sources keep it in a comment for the linter. */
function readSource(name, folder) {
  return readFile(resolve(folder, name), 'utf8').then(
    (source) => source.replaceAll('// @inline', '@inline'),
    () => null,
  );
}

/** Compiles the AssemblyScript kernels, unless they are up to date: it takes several seconds. */
export async function buildKernels() {
  const inputs = (await readdir(SOURCES)).map((name) => `${SOURCES}/${name}`);
  const newest = Math.max(...(await Promise.all(inputs.map(modifiedAt))));
  if (newest < (await modifiedAt(OUTPUT))) return;

  await mkdir('dist', { recursive: true });
  const { main } = await import('assemblyscript/asc');
  const config = `${SOURCES}/asconfig.json`;
  const { error } = await main(['--config', config, '--outFile', OUTPUT], {
    stderr: process.stderr,
    readFile: readSource,
  });
  if (error) throw error;
}
