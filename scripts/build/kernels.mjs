import { mkdir, readdir, stat } from 'node:fs/promises';

const SOURCES = 'src/compute/kernels';
const OUTPUT = 'dist/kernels.wasm';

const modifiedAt = (path) =>
  stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );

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
  });
  if (error) throw error;
}
