import { predictsRatings, type Model, type Recipe } from '../models/model';
import type { Finding } from '../protocol/findings';
import { formatCount } from '../protocol/format';
import type { BaselineName, Evaluation } from '../protocol/reports';
import { assess } from './assessment';
import { NO_ERRORS, ratingLevels } from './errorScores';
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
  private readonly counts = { splits: 0, trainRows: 0, testRows: 0, coldRows: 0, eligibleUsers: 0 };
  private readonly learningCurve: Evaluation['learningCurve'] = [];
  private givesNaN = false;

  constructor(
    private readonly study: Study,
    private readonly recipe: Recipe,
  ) {
    this.own = new Scorecard(study, recipe, ratingLevels(study.dataset.ratings.values));
    const names: BaselineName[] = predictsRatings(recipe)
      ? ['mean', 'bias', 'popular']
      : ['popular'];
    this.baselines = names.map((name) => {
      const baseline = draftRecipe(
        { algorithm: name, params: { implicitPrefs: study.implicit } },
        'ratings',
      );
      return { name, recipe: baseline, card: new Scorecard(study, baseline) };
    });
  }

  /** Fits on the split's training rows and scores on its test rows. */
  async add(trial: Trial, recipe: Recipe, stage: string): Promise<Model> {
    const { study, counts } = this;
    const { train, test } = trial.split;
    // Without biases, the factors being fitted say nothing of cold rows.
    const curveRows = recipe.params.biases ? trial.rowsFor(recipe) : trial.warmRows();
    const drawsCurve = counts.splits === 0 && predictsRatings(recipe);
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
    this.givesNaN ||= predictsRatings(recipe) && trial.givesNaN(recipe);
    counts.splits++;
    counts.trainRows += train.values.length;
    counts.testRows += test.values.length;
    counts.coldRows += trial.coldRows;
    counts.eligibleUsers += trial.ranking().eligibleUsers;
    return model;
  }

  result(): Evaluation {
    const { own, recipe, counts, learningCurve, givesNaN } = this;
    const baselines = counts.splits > 0 ? this.baselines : [];
    const differences = baselines.flatMap(({ name, card }) => own.differencesFrom(name, card));
    const scores = {
      metrics: counts.splits === 0 ? {} : { ...own.metrics, ...(givesNaN && NO_ERRORS) },
      baselines: Object.fromEntries(baselines.map(({ name, card }) => [name, card.metrics])),
      differences: differences.filter(({ metric }) => !givesNaN || metric !== 'rmse'),
      testRows: counts.testRows,
      coldRows: counts.coldRows,
    };
    const { verdict, findings } = assess({
      ...scores,
      experiment: this.study.experiment,
      params: recipe.params,
      predictsRatings: predictsRatings(recipe),
      trainRmse: learningCurve.at(-1)?.train ?? null,
      medianItemCount: own.lists?.medianItemCount ?? null,
    });
    const rankedUsers = own.lists?.ndcgs.length ?? 0;
    return {
      verdict,
      ...scores,
      trainRows:
        counts.splits > 0
          ? Math.round(counts.trainRows / counts.splits)
          : this.study.dataset.ratings.values.length,
      rankedUsers,
      learningCurve,
      errorByRating: own.errors?.byRating ?? [],
      findings: [...findings, ...samplingFindings(rankedUsers, counts.eligibleUsers)],
    };
  }
}

export function samplingFindings(rankedUsers: number, eligibleUsers: number): Finding[] {
  if (rankedUsers === 0 || rankedUsers === eligibleUsers) return [];
  const message = `Ranking metrics are over an even sample of ${formatCount(rankedUsers)} of the ${formatCount(eligibleUsers)} users, the same for every model.`;
  return [{ code: 'ranking-sampled', severity: 'info', message }];
}
