import { SALT } from '../core/pairHash';
import type { SparseMatrix } from '../core/sparse';
import { predictsRatings, type Recipe } from '../models/model';
import type { Ladder } from '../models/recommender';
import { IMPLEMENTATIONS } from '../models/registry';
import { isHeavyTailed } from '../models/values';
import { defaultsFor } from '../protocol/algorithms';
import { gain, mainMetric } from '../protocol/experimentDefaults';
import type { Params } from '../protocol/parameters';
import { withParams, type Draft } from './recipes';
import { during, Trial, type Study } from './trial';

/** The share of the training rows that judges between values. Small data needs a larger one. */
const validationShare = (rows: number): number => (rows < 20_000 ? 0.2 : 0.1);
/** A step must gain this share of the score; smaller gains are noise, and cost a fit each. */
const LEAST_GAIN = 2e-4;

const LONGEST_LEVEL_STRETCH = 4;

/** A recipe with every open parameter at the value that a search would start from. */
export function firstGuess(
  study: Study,
  ratings: SparseMatrix,
  draft: Draft,
): { recipe: Recipe; ladders: Ladder[] } {
  const { algorithm, open } = draft;
  const params = { ...draft.params };
  if (open.includes('logCounts')) params.logCounts = isHeavyTailed(ratings.values);
  const data = { ratings, catalogue: study.dataset.catalogue };
  const all = open.length > 0 ? (IMPLEMENTATIONS[algorithm].ladders?.(data, params) ?? []) : [];
  const ladders = all.filter(({ name }) => open.includes(name));
  Object.assign(
    params,
    Object.fromEntries(ladders.map(({ name, values, start }) => [name, values[start]])),
  );
  return { recipe: { algorithm, params: inUsualOrder(draft, params) }, ladders };
}

/** Settles the open parameters on `ratings`, which must be training rows, by climbing each ladder. */
export async function chooseParams(
  study: Study,
  ratings: SparseMatrix,
  draft: Draft,
): Promise<Recipe> {
  const { recipe: guess, ladders } = firstGuess(study, ratings, draft);
  if (ladders.length === 0) return guess;
  const trial = new Trial(
    await study.splitter.holdOut(
      ratings,
      SALT.selection,
      0,
      validationShare(ratings.values.length),
    ),
    study,
  );
  if (trial.isEmpty) return guess;

  const metric = mainMetric(predictsRatings(guess));
  // Each ladder starts where the one before ended, which need not be fitted again.
  const scores = new Map<string, number>();
  async function lossOf(recipe: Recipe, name: string): Promise<number> {
    const key = JSON.stringify(recipe);
    const stage = during(study, `Choosing ${name}`);
    const score = scores.get(key) ?? (await trial.measure(stage, recipe, metric)) ?? 0;
    scores.set(key, score);
    return -gain(metric, score);
  }

  let chosen = guess;
  for (const ladder of ladders) {
    const { name, values, judgedBy: algorithm = guess.algorithm } = ladder;
    const { best, tried } = await climb(ladder, (value) =>
      lossOf(withParams({ ...chosen, algorithm }, { [name]: value }), name),
    );
    // RMSE is smooth enough to read between the rungs; ranking metrics are too noisy for that.
    const isSmooth = name === 'regParam' && metric === 'rmse';
    const value = isSmooth ? betweenRungs(values, tried, best) : values[best];
    chosen = withParams(chosen, { [name]: value });
  }
  return chosen;
}

/** Goes up from the start while the loss falls, or else down. `tried` has the loss at each rung. */
async function climb(
  { values, start }: Ladder,
  lossAt: (value: number) => Promise<number>,
): Promise<{ best: number; tried: Map<number, number> }> {
  let [best, bestLoss] = [start, await lossAt(values[start])];
  const tried = new Map([[start, bestLoss]]);
  for (const step of [1, -1]) {
    for (let rung = start + step; rung in values; rung += step) {
      const loss = await lossAt(values[rung]);
      tried.set(rung, loss);
      const noise = LEAST_GAIN * Math.abs(bestLoss);
      if (loss < bestLoss - noise) [best, bestLoss] = [rung, loss];
      // Too strong a penalty zeroes the factors, so a level stretch may hide a better value below.
      else if (step === 1 || loss > bestLoss + noise || start - rung >= LONGEST_LEVEL_STRETCH)
        break;
    }
    if (best !== start) break;
  }
  return { best, tried };
}

/** The lowest point of the parabola through the best rung and its two neighbours. */
function betweenRungs(values: number[], losses: Map<number, number>, rung: number): number {
  const [below, at, above] = [-1, 0, 1].map((step) => losses.get(rung + step) ?? NaN);
  if (!(below > at && above > at)) return values[rung];
  const shift = (below - above) / (2 * (below - 2 * at + above));
  return Number((values[rung] * (values[rung + 1] / values[rung]) ** shift).toPrecision(2));
}

function inUsualOrder(draft: Draft, params: Params): Params {
  const names = Object.keys(defaultsFor(draft, params.implicitPrefs ?? false));
  return { ...Object.fromEntries(names.map((name) => [name, undefined])), ...params };
}
