// How much of the cores' 128-bit multiply-add rate the main kernels turn into useful arithmetic.
import { createSides } from '../../src/compute/factorSide';
import { solveSide } from '../../src/compute/halfStep';
import { invertSymmetric } from '../../src/compute/invert';
import { topByDotProduct } from '../../src/compute/topByDotProduct';
import { withWorkspace } from '../../src/compute/workspace';
import { Random } from '../../src/core/random';
import { rowLengths } from '../../src/core/sparse';
import { loadDataset } from '../../src/data/loadDataset';
import { CONJUGATE_GRADIENT_STEPS } from '../../src/models/als/schedule';
import { generated } from './generate';
import { compute, timed } from './ours';
import { CACHE, median, printTable } from './setting';

const random = new Random(1);

async function rateOf(multiplyAdds, work) {
  const seconds = [];
  for (let repeat = 0; repeat < 3; repeat++) seconds.push((await timed(work)).seconds);
  return multiplyAdds / median(seconds);
}

function iterationRate(ratings, rank, steps) {
  return withWorkspace(compute, async (workspace) => {
    const { users, items } = await createSides(workspace, workspace.copyOfMatrix(ratings), {
      rank,
      biases: false,
    });
    users.factors.forEach((_, at) => (users.factors[at] = random.uniform() - 0.5));
    const problem = {
      regParam: 0.05,
      penaltyPower: 1,
      biasRegParam: 0,
      implicit: false,
      alpha: 0,
      nonnegative: false,
      steps,
    };
    // Exact: a triangle of products for the system, in its smaller form, and its factorisation.
    const workOf = (n) =>
      steps
        ? (2 * steps + 1) * n * rank
        : (n * rank * Math.min(n, rank)) / 2 + Math.min(n, rank) ** 3 / 6;
    const multiplyAdds = [users, items]
      .flatMap(({ entries }) => [...rowLengths(entries)])
      .reduce((sum, n) => sum + workOf(n), 0);
    return rateOf(multiplyAdds, async () => {
      await solveSide(workspace, items, users, problem);
      await solveSide(workspace, users, items, problem);
    });
  });
}

function topTenRate() {
  // Vectors of equal length, so that none can be skipped.
  const signs = Float32Array.from({ length: 64 * 20_000 }, () => Math.sign(random.normal()));
  const vectors = (count) => ({
    indices: new Uint32Array(count).map((_, index) => index),
    write: (index, target) => target.set(signs.subarray(64 * index, 64 * index + 64)),
  });
  const search = {
    rank: 64,
    length: 10,
    queries: vectors(20_000),
    candidates: vectors(10_000),
    excluded: null,
  };
  return rateOf(64 * 20_000 * 10_000, () => topByDotProduct(compute, search));
}

function inverseRate(size) {
  const fill = async (matrix, stride) => {
    for (let i = 0; i < size; i++)
      matrix.fill(1, i * stride + i, i * stride + size)[i * stride + i] = size;
  };
  return rateOf(size ** 3 / 2, () => invertSymmetric(compute, size, fill));
}

export async function measureKernelShare() {
  const { ratings } = await loadDataset({ file: generated('10m', CACHE).train }, { seed: 1 }, {});
  const peak = await rateOf(24 * 1e5 * 1e4, () =>
    withWorkspace(compute, (workspace) =>
      workspace.run('multiplyAddPeak', 1e4, { steps: 1e5 }, 32),
    ),
  );
  const rates = {
    'Peak: independent multiplications and additions in registers': peak,
    'Conjugate gradient, rank 16': await iterationRate(ratings, 16, CONJUGATE_GRADIENT_STEPS),
    'Conjugate gradient, rank 64': await iterationRate(ratings, 64, CONJUGATE_GRADIENT_STEPS),
    'Conjugate gradient, rank 128': await iterationRate(ratings, 128, CONJUGATE_GRADIENT_STEPS),
    'Cholesky, rank 64': await iterationRate(ratings, 64, null),
    'Top 10, rank 64, nothing skipped': await topTenRate(),
    "EASE's inverse, 4,000 square": await inverseRate(4000),
  };
  const rows = Object.entries(rates).map(([name, rate]) => [
    name,
    (rate / 1e9).toFixed(1),
    `${Math.round((100 * rate) / peak)}%`,
  ]);
  printTable(['Kernel', 'Billion multiply-adds a second', 'Share of peak'], rows);
}
