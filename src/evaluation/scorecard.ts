import { predictsRatings, type Model, type Recipe } from '../models/model';
import type { BaselineName, Difference, Metrics } from '../protocol/reports';
import { differencesOf, meanGap, rmseGap } from './differences';
import { ErrorScores } from './errorScores';
import { RankingScores } from './rankingScores';
import type { Study, Trial } from './trial';

/** All the metrics that apply to one kind of model, gathered over one split or several. */
export class Scorecard {
  readonly errors: ErrorScores | null;
  readonly lists: RankingScores | null;

  constructor(
    private readonly study: Study,
    recipe: Recipe,
    levelOf?: (rating: number) => number,
  ) {
    this.errors = predictsRatings(recipe)
      ? new ErrorScores(study.dataset.ratings.rowCount, levelOf)
      : null;
    // The mean gives every item the same score, so its lists would only show the order of the file.
    this.lists = recipe.algorithm === 'mean' ? null : new RankingScores(study.experiment.k);
  }

  /** `judged` decides which rows count, so that baselines are scored on the same rows as it is. */
  async add(model: Model, trial: Trial, judged: Recipe = model.recipe): Promise<void> {
    const { compute } = this.study;
    await this.errors?.add(model, trial.rowsFor(judged), compute.job);
    await this.lists?.add(model, trial.ranking(), compute);
  }

  get metrics(): Metrics {
    return { ...this.errors?.metrics, ...this.lists?.metrics };
  }

  differencesFrom(baseline: BaselineName, other: Scorecard): Difference[] {
    const rmse = this.errors && other.errors && rmseGap(this.errors, other.errors);
    const ndcg = this.lists && other.lists && meanGap(this.lists.ndcgs, other.lists.ndcgs);
    return differencesOf(baseline, rmse, ndcg);
  }
}
