import { cp, rm } from 'node:fs/promises';

const SOURCE = 'src/spark/driver';

/** Copies the PySpark driver, without its linters' settings and caches. */
export async function buildSpark() {
  await rm('dist/spark', { recursive: true, force: true });
  const filter = (path) => path.endsWith('driver') || path.endsWith('.py');
  await cp(SOURCE, 'dist/spark', { recursive: true, filter });
}
