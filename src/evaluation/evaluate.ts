import { predictsRatings, type Model, type Recipe } from '../models/model';
import type { BaselineName, Evaluation } from '../protocol/reports';
import { baselinesFor, conclude, type SplitSize } from './conclusion';
import { ratingLevels } from './errorScores';
import { recordLearningCurve } from './learningCurve';
import { draftRecipe } from './recipes';
import { Scorecard } from './scorecard';
import { Stopwatch } from './stopwatch';
import { during, fitOn, type Study, type Trial } from './trial';

/** Scores one kind of model beside the baselines, a split at a time. */
export class Evaluator {
  readonly fitting = new Stopwatch();
  readonly scoring = new Stopwatch();
  private readonly own: Scorecard;
  private readonly baselines: { name: BaselineName; recipe: Recipe; card: Scorecard }[];
  private readonly splits: SplitSize[] = [];
  private readonly learningCurve: Evaluation['learningCurve'] = [];
  private eligibleUsers = 0;

  constructor(
    private readonly study: Study,
    private readonly recipe: Recipe,
  ) {
    this.own = new Scorecard(study, recipe, ratingLevels(study.dataset.ratings.values));
    this.baselines = baselinesFor(predictsRatings(recipe)).map((name) => {
      const baseline = draftRecipe(
        { algorithm: name, params: { implicitPrefs: study.implicit } },
        'ratings',
      );
      return { name, recipe: baseline, card: new Scorecard(study, baseline) };
    });
  }

  /** Fits on the split's training rows and scores on its test rows. */
  async add(trial: Trial, recipe: Recipe, stage: string): Promise<Model> {
    const { study, splits } = this;
    const { train, test } = trial.split;
    // Without biases, the factors being fitted say nothing of cold rows.
    const curveRows = recipe.params.biases ? trial.rowsFor(recipe) : trial.warmRows();
    const drawsCurve = splits.length === 0 && predictsRatings(recipe);
    const onIteration = drawsCurve
      ? recordLearningCurve(train, curveRows, recipe.params.clip ?? true, this.learningCurve)
      : undefined;
    const model = await this.fitting.time(() =>
      fitOn(during(study, stage), train, recipe, onIteration),
    );

    await this.scoring.time(async () => {
      const scoring = during(study, 'Scoring');
      await this.own.add(model, trial);
      for (const { recipe: baseline, card } of this.baselines)
        await card.add(await fitOn(scoring, train, baseline), trial, recipe);
    });
    splits.push({
      train: train.values.length,
      test: test.values.length,
      warm: trial.warmRows().values.length,
    });
    this.eligibleUsers += trial.ranking().eligibleUsers;
    return model;
  }

  result(): Evaluation {
    const { study, own, recipe, splits, eligibleUsers, learningCurve } = this;
    return conclude({
      experiment: study.experiment,
      params: recipe.params,
      predictsRatings: predictsRatings(recipe),
      ratings: study.dataset.ratings.values.length,
      splits,
      metrics: own.metrics,
      baselines: this.baselines.map(({ name, card }) => ({
        name,
        metrics: card.metrics,
        differences: own.differencesFrom(name, card),
      })),
      trainRmse: learningCurve.at(-1)?.train ?? null,
      medianItemCount: own.lists?.medianItemCount ?? null,
      rankedUsers: own.lists?.ndcgs.length ?? 0,
      eligibleUsers,
      learningCurve,
      errorByRating: own.errors?.byRating ?? [],
    });
  }
}
