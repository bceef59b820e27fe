import { createSides, unpaddedFactors, type FactorSide } from '../../compute/factorSide';
import { solveSide } from '../../compute/halfStep';
import { withWorkspace } from '../../compute/workspace';
import { Random } from '../../core/random';
import { rowLength, type SparseMatrix } from '../../core/sparse';
import type { Tensors } from '../../core/storedModel';
import { livePredictor } from '../factors/livePredictor';
import type { FitContext, Settings } from '../recommender';
import { applyScaling, logCount, momentsOf, scalingFor, type Scaling } from '../values';
import { alsTensors } from './plainFactors';
import { halfStepOf } from './schedule';

export function fitAls(
  ratings: SparseMatrix,
  settings: Settings,
  context: FitContext,
): Promise<Tensors> {
  const { rank, maxIter, implicitPrefs } = settings;
  const biases = !implicitPrefs && settings.biases;
  const scaling = scalingOf(ratings, settings);

  return withWorkspace(context, async (workspace) => {
    const entries = workspace.copyOfMatrix(ratings);
    if (!implicitPrefs) applyScaling(entries.values, scaling);
    else if (settings.logCounts)
      entries.values.forEach((count, at, values) => (values[at] = logCount(count)));

    const { users, items } = await createSides(workspace, entries, { rank, biases });
    startRandomly(users, new Random(context.seed));
    for (let iteration = 1; iteration <= maxIter; iteration++) {
      const halfStep = halfStepOf(settings, iteration);
      await solveSide(workspace, items, users, halfStep);
      await solveSide(workspace, users, items, halfStep);
      context.job.report?.({ stage: 'Fitting', fraction: iteration / maxIter });
      context.onIteration?.(iteration, livePredictor(users, items, scaling));
    }

    const fitted = {
      userFactors: unpaddedFactors(users),
      itemFactors: unpaddedFactors(items),
      userBias: users.biases?.slice() ?? null,
      itemBias: items.biases?.slice() ?? null,
    };
    return alsTensors({ rank, ...fitted }, scaling);
  });
}

function scalingOf(
  { values }: SparseMatrix,
  { implicitPrefs, biases, scaling }: Settings,
): Scaling {
  if (implicitPrefs) return { offset: 0, unit: 1 };
  const moments = momentsOf(values);
  const { offset, unit } = scalingFor(scaling, moments);
  return { offset: biases ? moments.mean : offset, unit };
}

/** Random directions of unit length, as in Spark. Items are solved first, so they need none. */
function startRandomly({ entries, rank, stride, factors }: FactorSide, random: Random): void {
  for (let row = 0; row < entries.rowCount; row++) {
    if (rowLength(entries, row) === 0) continue;
    const start = row * stride;
    let squares = 0;
    for (let at = start; at < start + rank; at++)
      squares += (factors[at] = random.uniform() - 0.5) ** 2;
    const scale = 1 / Math.sqrt(squares);
    for (let at = start; at < start + rank; at++) factors[at] *= scale;
  }
}
