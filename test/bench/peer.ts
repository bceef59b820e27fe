import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { CACHE, THREADS } from './setting';

/** Where a peer leaves its predictions or lists for the judge. */
export const OUTPUT = join(CACHE, 'output');

/** Runs one function of a script in peers/, in a process of its own, and returns its answer. */
export function peer(script, task, request) {
  const python = process.env.RECLAB_BENCH_PYTHON;
  // One BLAS thread under the peers' own threads, and the BLAS kernels for this very processor.
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: String(THREADS),
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: '127.0.0.1',
  };
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const args = [
    resolve('test', 'bench', 'peers', `${script}.py`),
    task,
    JSON.stringify({ seed: 1, ...request, threads: THREADS, output: OUTPUT }),
  ];
  const printed = execFileSync(python, args, {
    env,
    cwd: CACHE,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 1e8,
  });
  return JSON.parse(printed.trim().split('\n').at(-1));
}
