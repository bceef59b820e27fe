// Gibbs sampling of  rating = mean + userBias + itemBias + user · item + noise,  with every prior
// and each user's and item's noise level learned along the way.
import { createSides } from '../../compute/factorSide';
import { padded, withWorkspace, type Workspace } from '../../compute/workspace';
import { lazy } from '../../core/lazy';
import { momentsOf } from '../../core/moments';
import { Random } from '../../core/random';
import type { SparseMatrix } from '../../core/sparse';
import type { Tensors } from '../../core/storedModel';
import type { ParamsOf } from '../../protocol/algorithms';
import { alsTensors } from '../als/plainFactors';
import { DEFAULT_DAMPING } from '../baselines/biases';
import { factorRecommender } from '../factors/factorRecommender';
import { factorsOf } from '../factors/factorScorer';
import type { Algorithm, FitContext } from '../recommender';
import { floatsOf } from '../tensors';
import { applyScaling, scalingFor } from '../values';
import { ChainSide } from './chainSide';
import { centreOnNewcomers, SideMean, WINDOWS } from './posteriorMean';
import { priorMeans } from './priorMeans';

/** The share of sweeps that only lets the chain forget where it started. */
const BURN_IN = 0.15;
/** Users differ in how predictable they are far more than items do. */
const USER_NOISE = { shape: 4, learnsLevel: true };
const ITEM_NOISE = { shape: 20, learnsLevel: false };
/** As many as compute/kernels/gibbs.ts picks from. */
const NORMAL_COUNT = 2 ** 14;
/** A new user is folded in by ridge regression, with about the penalty that suits plain ALS. */
const FOLD_IN_PENALTY = 4;

export const bayesianAls: Algorithm<ParamsOf<'bayesian-als'>> = {
  fit: ({ ratings }, params, context) =>
    withWorkspace(context, (workspace) => sample(workspace, ratings, params, context)),

  restore(tensors, data, { rank }) {
    const [unit] = floatsOf(tensors, 'unit', 1);
    const factors = factorsOf(tensors, data, { rank: rank * WINDOWS, biases: true });
    const means = lazy(() => priorMeans(factors, data.ratings, unit));
    return factorRecommender(
      factors,
      data.ratings,
      {
        penalty: () => FOLD_IN_PENALTY * unit,
        biasRegParam: DEFAULT_DAMPING,
        nonnegative: false,
        confidence: null,
      },
      (userIndex) => means()(userIndex),
    );
  },

  cost({ users, items, ratings }, { rank, maxIter }) {
    const [rows, width] = [users + items, padded(rank + 1)];
    return {
      operations:
        maxIter * (2 * ratings * width * (width + 8) + rows * (width ** 3 / 3 + 1000 * width)),
      bytes: 16 * ratings + 4 * rows * width * (WINDOWS + 2),
      growsWith: 'rank',
    };
  },
};

async function sample(
  workspace: Workspace,
  ratings: SparseMatrix,
  { rank, maxIter }: ParamsOf<'bayesian-als'>,
  context: FitContext,
): Promise<Tensors> {
  const random = new Random(context.seed);
  const scaling = scalingFor('z-score', momentsOf(ratings.values));
  const entries = workspace.copyOfMatrix(ratings);
  await applyScaling(entries.values, scaling, context.job);
  const sides = await createSides(workspace, entries, { rank, biases: true });
  const users = new ChainSide(workspace, sides.users, sides.items, USER_NOISE);
  const items = new ChainSide(workspace, sides.items, sides.users, ITEM_NOISE);
  const [userMean, itemMean] = [new SideMean(users), new SideMean(items)];
  const normals = workspace.copyOf(standardNormals(random));

  const draws = Math.max(1, Math.floor((maxIter * (1 - BURN_IN)) / WINDOWS));
  const sweeps = Math.max(maxIter, draws * WINDOWS);
  const firstKept = sweeps - draws * WINDOWS;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const kept = sweep + 1 - firstKept;
    await items.draw(users, normals, random, kept > 0);
    await users.draw(items, normals, random, kept > 0);
    if (kept > 0 && kept % draws === 0) {
      for (const mean of [userMean, itemMean]) mean.closeWindow(kept / draws - 1, draws);
    }
    context.job.report?.({ stage: 'Sampling', fraction: (sweep + 1) / sweeps });
  }

  const matrices = { byUser: entries, byItem: sides.items.entries };
  const factors = centreOnNewcomers(rank * WINDOWS, userMean, itemMean, matrices);
  return alsTensors(factors, {
    ...scaling,
    offset: scaling.offset + scaling.unit * factors.offset,
  });
}

/** In ± pairs and rescaled, so that their mean is exactly 0 and their variance 1. */
function standardNormals(random: Random): Float32Array {
  const half = Array.from({ length: NORMAL_COUNT / 2 }, () => random.normal());
  const spread = Math.sqrt(half.reduce((sum, z) => sum + z * z, 0) / half.length);
  return Float32Array.from(half.flatMap((z) => [z / spread, -z / spread]));
}
