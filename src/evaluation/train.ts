import { totalmem } from 'node:os';
import type { Compute } from '../compute/workspace';
import type { Dataset } from '../core/dataset';
import { checkMemory } from '../models/forecast';
import type { Model, Recipe } from '../models/model';
import type { Settings } from '../models/recommender';
import { IMPLEMENTATIONS } from '../models/registry';
import { shapeOf } from '../models/shape';
import { usesImplicit } from '../protocol/algorithms';
import type { Experiment } from '../protocol/experiment';
import type { DataSummary, TrainReport } from '../protocol/reports';
import { chooseParams } from './chooseParams';
import { Evaluator } from './evaluate';
import { draftRecipe, recipeFindings, type Draft } from './recipes';
import { RandomSplitter, testSplits } from './splits';
import { Stopwatch } from './stopwatch';
import { during, fitOn, Trial, type Study } from './trial';

interface Trained {
  /** Its time for reading is left at zero. */
  report: TrainReport;
  /** Fitted on all rows, except those of a separate test file. */
  model: Model;
}

export function startStudy(dataset: Dataset, experiment: Experiment, compute: Compute): Study {
  const implicit = usesImplicit(experiment, dataset.reading.feedback);
  return {
    dataset,
    experiment,
    compute,
    implicit,
    splitter: new RandomSplitter(dataset, experiment.seed, compute.job),
  };
}

export function summarise({ ratings, reading }: Dataset): DataSummary {
  const { users, items } = shapeOf(ratings);
  return { ratings: ratings.values.length, users, items, reading };
}

/** Refuses, before any fitting, a model that the memory cannot hold. */
export function checkFits(study: Study, recipe: Recipe): void {
  const { ratings } = study.dataset;
  // Users and items without ratings take up room too.
  const shape = { ...shapeOf(ratings), users: ratings.rowCount, items: ratings.columnCount };
  checkMemory(
    recipe,
    shape,
    process.constrainedMemory() ? Math.min(totalmem(), process.constrainedMemory()) : totalmem(),
  );
}

/** Scores a model on held-out rows, and then fits it on all rows. */
export async function train(
  study: Study,
  draft = draftRecipe(study.experiment, study.dataset.reading.feedback),
): Promise<Trained> {
  const { dataset, experiment } = study;
  checkFits(study, draft);
  const [choosing, refitting] = [new Stopwatch(), new Stopwatch()];
  const { evaluator, recipe, model: scored } = await scoreOnSplits(study, draft, choosing);
  const model =
    scored ??
    (await refitting.time(() =>
      fitOn(during(study, 'Fitting on all rows'), dataset.ratings, recipe),
    ));

  const evaluation = evaluator.result();
  const caveats =
    IMPLEMENTATIONS[recipe.algorithm].caveats?.(
      shapeOf(dataset.ratings),
      recipe.params as Settings,
    ) ?? [];
  const report: TrainReport = {
    ...recipe,
    predictsRatings: model.predictsRatings,
    ...evaluation,
    data: summarise(dataset),
    seconds: {
      read: 0,
      fit: choosing.seconds + evaluator.fitting.seconds,
      evaluate: evaluator.scoring.seconds,
      refit: refitting.seconds,
    },
    findings: [
      ...evaluation.findings,
      ...recipeFindings(experiment, dataset.reading.feedback),
      ...caveats,
      ...dataset.findings,
    ],
  };
  return { report, model };
}

/** Open parameters are chosen anew in each split, on its training rows; the first split's are kept. */
async function scoreOnSplits(
  study: Study,
  draft: Draft,
  choosing: Stopwatch,
): Promise<{ evaluator: Evaluator; recipe: Recipe; model?: Model }> {
  const { dataset, experiment, splitter } = study;
  const splits = testSplits(dataset, experiment.split, splitter);
  let first: { evaluator: Evaluator; recipe: Recipe; model?: Model } | undefined;
  for (const [index, makeSplit] of splits.entries()) {
    const trial = new Trial(await makeSplit(), study);
    if (trial.isEmpty) continue;
    const recipe = await choosing.time(() => chooseParams(study, trial.split.train, draft));
    first ??= { evaluator: new Evaluator(study, recipe), recipe };
    const model = await first.evaluator.add(
      trial,
      recipe,
      splits.length > 1 ? `Fitting fold ${index + 1} of ${splits.length}` : 'Fitting',
    );
    if (trial.split.train === dataset.ratings) first.model = model;
  }
  if (first) return first;
  const recipe = await choosing.time(() => chooseParams(study, dataset.ratings, draft));
  return { evaluator: new Evaluator(study, recipe), recipe };
}
