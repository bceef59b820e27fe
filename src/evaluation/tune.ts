// Grid search. Candidates see only the training part; the winner is scored once on the test part.
import { lazy } from '../core/lazy';
import { SALT } from '../core/pairHash';
import type { SparseMatrix } from '../core/sparse';
import { forecastSeconds } from '../models/forecast';
import { predictsRatings, type Model, type Recipe } from '../models/model';
import { shapeOf } from '../models/shape';
import { hasCode, UserError } from '../protocol/errors';
import { EXPERIMENT_DEFAULTS, type MetricName } from '../protocol/experimentDefaults';
import type { Params } from '../protocol/parameters';
import type { Candidate, TuneReport, TuningPlan } from '../protocol/reports';
import { chooseParams, firstGuess } from './chooseParams';
import { meanAndDeviation } from './differences';
import {
  effectiveGrid,
  expandGrid,
  isErrorMetric,
  requireTestPart,
  searchFindings,
  tuningMetric,
  winnerOf,
} from './grid';
import { draftRecipe, withParams, type Draft } from './recipes';
import { forecastRankingSeconds } from './rankingScores';
import { testSplits, type SplitMaker } from './splits';
import { Stopwatch } from './stopwatch';
import { checkFits, train } from './train';
import { during, Trial, type Study } from './trial';

/** Folds are built once and kept, unless together they would hold more ratings than this. */
const MOST_KEPT_RATINGS = 50e6;
/** About how many fits it takes to choose one open parameter. */
const FITS_TO_CHOOSE = 3;
/** These change what regParam and alpha mean, so values that suit one setting do not suit another. */
const SCALE_SETTERS = ['penalty', 'scaling', 'biases', 'logCounts', 'alpha'] as const;

export function planTuning(study: Study): TuningPlan {
  const { dataset, experiment, compute } = study;
  const { grid, findings } = effectiveGrid(experiment, study.implicit);
  const candidates = expandGrid(grid);
  const draft = draftWith(study, candidates[0]);
  const { recipe, ladders } = firstGuess(study, dataset.ratings, draft);
  const folds = foldsOf(study, dataset.ratings).length;
  const shape = shapeOf(dataset.ratings);
  const metric = tuningMetric(experiment, predictsRatings(draft));
  const scoring = isErrorMetric(metric) ? 0 : forecastRankingSeconds(shape);
  const seconds = candidates.map(
    (params) => forecastSeconds(withParams(recipe, params), shape, compute.threads) + scoring,
  );
  const total = seconds.reduce((sum, part) => sum + part, 0);
  // A fold trains on about two thirds of the rows; the winner is fitted twice more.
  const fitsEach = 0.7 * folds + (2 + FITS_TO_CHOOSE * ladders.length) / candidates.length;
  return {
    grid,
    metric,
    candidates: candidates.length,
    fits: candidates.length * folds,
    estimatedSeconds: total * fitsEach,
    findings,
  };
}

export async function tune(study: Study): Promise<{ report: TuneReport; model: Model | null }> {
  const { grid, metric, findings } = planTuning(study);
  const settings = expandGrid(grid);
  const ratings = await trainingPart(study);
  const recipeFor = recipeMaker(study, ratings);
  const trials = trialsOf(study, ratings);

  const candidates: Candidate[] = [];
  try {
    for (const [index, params] of settings.entries()) {
      const stage = `Candidate ${index + 1} of ${settings.length}`;
      const stageOf = (fold: number): Study =>
        during(study, stage, {
          index: index * trials.length + fold,
          of: settings.length * trials.length,
        });
      const candidate = {
        params,
        ...(await crossValidate(stageOf, trials, () => recipeFor(params), metric)),
      };
      candidates.push(candidate);
      study.compute.job.report?.({ stage, fraction: (index + 1) / settings.length, candidate });
    }
    trials.length = 0;
    const best = winnerOf(candidates, metric);
    const { report: winner, model } = await train(study, {
      ...(await recipeFor(best.params)),
      open: [],
    });
    const notes = [...findings, ...searchFindings(grid, candidates, best)];
    return { report: { grid, metric, candidates, winner, findings: notes }, model };
  } catch (error) {
    if (!hasCode(error, 'cancelled') || candidates.length === 0) throw error;
    const notes = [...findings, ...searchFindings(grid, candidates, null)];
    return { report: { grid, metric, candidates, winner: null, findings: notes }, model: null };
  }
}

/** Completes a candidate. Open parameters are chosen once for all candidates on the same scale. */
function recipeMaker(study: Study, ratings: SparseMatrix): (params: Params) => Promise<Recipe> {
  const chosen = new Map<string, Recipe>();
  return async (params) => {
    const draft = draftWith(study, params);
    checkFits(study, draft);
    const scale = JSON.stringify(SCALE_SETTERS.map((name) => params[name]));
    const base = chosen.get(scale) ?? (await chooseParams(study, ratings, draft));
    chosen.set(scale, base);
    return withParams(base, params);
  };
}

function draftWith({ experiment, dataset }: Study, params: Params): Draft {
  return draftRecipe(
    { ...experiment, params: { ...experiment.params, ...params } },
    dataset.reading.feedback,
  );
}

async function trainingPart({ dataset, experiment, splitter }: Study): Promise<SparseMatrix> {
  requireTestPart(experiment);
  const splits = testSplits(dataset, experiment.split, splitter);
  return splits.length > 0 ? (await splits[0]()).train : dataset.ratings;
}

function foldsOf({ experiment: { tuning }, splitter }: Study, ratings: SparseMatrix): SplitMaker[] {
  const ratio = tuning?.trainRatio;
  if (ratio !== undefined) return [() => splitter.holdOut(ratings, SALT.validation, ratio, 1)];
  return splitter.folds(ratings, SALT.validation, tuning?.folds ?? EXPERIMENT_DEFAULTS.tuningFolds);
}

function trialsOf(study: Study, ratings: SparseMatrix): (() => Promise<Trial>)[] {
  const folds = foldsOf(study, ratings);
  const keeps = folds.length * ratings.values.length <= MOST_KEPT_RATINGS;
  return folds.map((makeSplit) => {
    const make = async (): Promise<Trial> => new Trial(await makeSplit(), study);
    return keeps ? lazy(make) : make;
  });
}

async function crossValidate(
  stageOf: (fold: number) => Study,
  trials: (() => Promise<Trial>)[],
  makeRecipe: () => Promise<Recipe>,
  metric: MetricName,
): Promise<Omit<Candidate, 'params'>> {
  const stopwatch = new Stopwatch();
  try {
    const recipe = await makeRecipe();
    const scores: number[] = [];
    for (const [fold, trial] of trials.entries()) {
      scores.push(
        await stopwatch.time(async () => scoreFold(stageOf(fold), await trial(), recipe, metric)),
      );
    }
    return { ...meanAndDeviation(scores), seconds: stopwatch.seconds };
  } catch (error) {
    if (!(error instanceof UserError) || error.code === 'cancelled') throw error;
    return { mean: null, stddev: null, seconds: stopwatch.seconds, error: error.message };
  }
}

async function scoreFold(
  study: Study,
  trial: Trial,
  recipe: Recipe,
  metric: MetricName,
): Promise<number> {
  if (isErrorMetric(metric) && trial.givesNaN(recipe)) {
    throw new UserError(
      'With coldStartStrategy nan, a cold validation row makes the score NaN. Use drop or fallback.',
    );
  }
  const score = trial.isEmpty ? null : await trial.measure(study, recipe, metric);
  if (score !== null) return score;
  throw new UserError(
    'A fold has no rows to score. There are too few ratings for this many folds.',
  );
}
