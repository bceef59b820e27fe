// Gibbs sampling of  rating = mean + userBias + itemBias + user · item + drift + noise,  with every
// prior and each user's and item's noise level learned along the way.
import { createSides, type FactorSide } from '../../compute/factorSide';
import type { Workspace } from '../../compute/workspace';
import type { Dataset } from '../../core/dataset';
import { NO_FEATURES, type FeatureColumn } from '../../core/features';
import { momentsOf } from '../../core/moments';
import { Random } from '../../core/random';
import type { Tensors } from '../../core/storedModel';
import type { ParamsOf } from '../../protocol/algorithms';
import { alsTensors } from '../als/plainFactors';
import type { FitContext } from '../recommender';
import { applyScaling, scalingFor } from '../values';
import { ChainSide, type NoisePrior } from './chainSide';
import { Drift } from './drift';
import { DriftChain } from './driftChain';
import { attributesOf, whoRated } from './effects';
import { centreOnNewcomers, placeUnrated, WindowMeans, WINDOWS } from './posteriorMean';

/** The share of sweeps that only lets the chain forget where it started. */
const BURN_IN = 0.15;
/** Users differ in how predictable they are far more than items do. */
const USER_NOISE = { shape: 4, learnsLevel: true };
const ITEM_NOISE = { shape: 20, learnsLevel: false };
/** As many as compute/kernels/normals.ts picks from. */
const NORMAL_COUNT = 2 ** 14;

interface Side {
  chain: ChainSide;
  means: WindowMeans;
  /** Of what having each partner does to a row. */
  partnerMeans: WindowMeans | null;
  closeWindow(window: number, sweeps: number): void;
}

export async function sample(
  workspace: Workspace,
  data: Dataset,
  { rank, maxIter, correlated, useFeatures, useWhoRated, useTime }: ParamsOf<'bayesian-als'>,
  context: FitContext,
): Promise<Tensors> {
  const random = new Random(context.seed);
  const scaling = scalingFor('z-score', momentsOf(data.ratings.values));
  const entries = workspace.copyOfMatrix(data.ratings);
  await applyScaling(entries.values, scaling, context.job);
  const sides = await createSides(workspace, entries, { rank, biases: true });

  function sideOf(
    own: FactorSide,
    other: FactorSide,
    noise: NoisePrior,
    columns: FeatureColumn[],
  ): Side {
    const attributes = attributesOf(workspace, own, columns);
    const partners = useWhoRated ? whoRated(workspace, own, other) : null;
    const groups = [...(partners ? [partners] : []), ...attributes.map(({ group }) => group)];
    const chain = new ChainSide(workspace, own, other, noise, { groups, correlated });
    const means = new WindowMeans(chain.meanSums, rank);
    const partnerMeans = partners && new WindowMeans(partners.meanSums, rank);
    function closeWindow(window: number, sweeps: number): void {
      placeUnrated(chain, attributes);
      for (const part of [means, partnerMeans]) part?.closeWindow(window, sweeps);
    }
    return { chain, means, partnerMeans, closeWindow };
  }
  const features = useFeatures ? data.features : NO_FEATURES;
  const users = sideOf(sides.users, sides.items, USER_NOISE, features.users);
  const items = sideOf(sides.items, sides.users, ITEM_NOISE, features.items);
  const drift = useTime ? await DriftChain.of(workspace, data, users.chain, items.chain) : null;
  const normals = workspace.copyOf(standardNormals(random));

  const draws = Math.max(1, Math.floor((maxIter * (1 - BURN_IN)) / WINDOWS));
  const sweeps = Math.max(maxIter, draws * WINDOWS);
  const firstKept = sweeps - draws * WINDOWS;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const kept = sweep + 1 - firstKept;
    await items.chain.draw(users.chain, normals, random, kept > 0);
    await users.chain.draw(items.chain, normals, random, kept > 0);
    await drift?.draw(normals, random, kept > 0);
    if (kept > 0 && kept % draws === 0) {
      for (const side of [users, items]) side.closeWindow(kept / draws - 1, draws);
    }
    context.job.report?.({ stage: 'Sampling', fraction: (sweep + 1) / sweeps });
  }

  const { offset, unit } = scaling;
  const extras = drift?.tensors(draws * WINDOWS, unit) ?? {};
  const drifts = Drift.of(extras, entries);
  for (let user = 0; drifts && user < entries.rowCount; user++)
    users.means.biases[user] += drifts.usual(user) / unit;
  if (users.partnerMeans)
    extras.ratedEffects = users.partnerMeans.factors.map((effect) => effect * Math.sqrt(unit));
  const matrices = { byUser: entries, byItem: sides.items.entries };
  const factors = centreOnNewcomers(rank * WINDOWS, users.means, items.means, matrices);
  return { ...alsTensors(factors, { unit, offset: offset + unit * factors.offset }), ...extras };
}

/** In ± pairs and rescaled, so that their mean is exactly 0 and their variance 1. */
function standardNormals(random: Random): Float32Array {
  const half = Array.from({ length: NORMAL_COUNT / 2 }, () => random.normal());
  const spread = Math.sqrt(half.reduce((sum, z) => sum + z * z, 0) / half.length);
  return Float32Array.from(half.flatMap((z) => [z / spread, -z / spread]));
}
