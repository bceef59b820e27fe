import type { Compute } from '../compute/workspace';
import type { Dataset } from '../core/dataset';
import { lazy } from '../core/lazy';
import { rowLength, selectEntries, type SparseMatrix } from '../core/sparse';
import { fitModel, type Model, type Recipe } from '../models/model';
import type { FitContext } from '../models/recommender';
import { itemCountsOf } from '../models/shape';
import type { Experiment } from '../protocol/experiment';
import type { MetricName } from '../protocol/experimentDefaults';
import { ErrorScores } from './errorScores';
import { isErrorMetric } from './grid';
import { RankingScores, rankingTask, type RankingTask } from './rankingScores';
import type { RandomSplitter, Split } from './splits';

/** What every step of one experiment shares. */
export interface Study {
  dataset: Dataset;
  experiment: Experiment;
  implicit: boolean;
  splitter: RandomSplitter;
  compute: Compute;
}

/** The same study, with the stages that it reports renamed and fitted into one part of a whole. */
export function during(study: Study, stage: string, part?: { index: number; of: number }): Study {
  const { job } = study.compute;
  const report: typeof job.report = ({ fraction = 0 }) =>
    job.report?.({ stage, fraction: part ? (part.index + fraction) / part.of : fraction });
  report({ stage });
  return { ...study, compute: { ...study.compute, job: { ...job, report } } };
}

export function fitOn(
  study: Study,
  ratings: SparseMatrix,
  recipe: Recipe,
  onIteration?: FitContext['onIteration'],
): Promise<Model> {
  const { dataset, experiment, compute } = study;
  return fitModel(
    recipe,
    { ratings, catalogue: dataset.catalogue },
    { ...compute, seed: experiment.seed, onIteration },
  );
}

/** One split, with what is needed to score any number of models on the same rows. */
export class Trial {
  /** The test rows whose user and item both have training rows. */
  readonly warmRows = lazy((): SparseMatrix => {
    const { train, test } = this.split;
    const itemCounts = itemCountsOf(train);
    const isWarm = new Uint8Array(test.values.length);
    for (let user = 0; user < test.rowCount; user++) {
      if (rowLength(train, user) === 0) continue;
      for (let at = test.offsets[user]; at < test.offsets[user + 1]; at++)
        isWarm[at] = Math.sign(itemCounts[test.columns[at]]);
    }
    return selectEntries(test, isWarm, 1);
  });

  readonly ranking: () => RankingTask;

  constructor(
    readonly split: Split,
    { implicit, experiment }: Study,
  ) {
    this.ranking = lazy(() =>
      rankingTask(split, { implicit, relevantFrom: experiment.relevantFrom }),
    );
  }

  get coldRows(): number {
    return this.split.test.values.length - this.warmRows().values.length;
  }

  get isEmpty(): boolean {
    return this.split.train.values.length === 0 || this.split.test.values.length === 0;
  }

  /** The rows that errors are measured on, under the recipe's cold-start strategy. */
  rowsFor({ params }: Recipe): SparseMatrix {
    return (params.coldStartStrategy ?? 'fallback') === 'fallback'
      ? this.split.test
      : this.warmRows();
  }

  /** Whether a cold row turns the recipe's error metrics into NaN, as it does in Spark. */
  givesNaN({ params }: Recipe): boolean {
    return params.coldStartStrategy === 'nan' && this.coldRows > 0;
  }

  /** Fits on the training rows and measures one metric. Null if it cannot be measured. */
  async measure(study: Study, recipe: Recipe, metric: MetricName): Promise<number | null> {
    const model = await fitOn(study, this.split.train, recipe);
    if (isErrorMetric(metric)) {
      const errors = new ErrorScores(this.split.test.rowCount);
      await errors.add(model, this.rowsFor(recipe), study.compute.job);
      return errors.metrics[metric] ?? null;
    }
    const lists = new RankingScores(study.experiment.k);
    await lists.add(model, this.ranking(), study.compute);
    return lists.metrics[metric] ?? null;
  }
}
