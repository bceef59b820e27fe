// From an experiment and its data to what training, tuning and comparing all start from.
import type { Compute } from '../compute/workspace';
import type { Dataset, SourceDataset } from '../core/dataset';
import { checkMemory } from '../models/estimate';
import { shapeOf } from '../models/shape';
import {
  ALGORITHMS,
  predictsRatings,
  usesImplicit,
  withDefaults,
  type AlgorithmName,
  type ModelDescription,
  type Params,
} from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';
import { mainMetric } from '../protocol/experimentDefaults';
import { setting } from '../protocol/mentions';
import type { DataSummary } from '../protocol/reports';
import { firstGuess, type Search } from './search/autoParams';
import { localFold, Validator } from './search/validator';
import { testSplits, type TestSplits } from './splits/testSplits';
import { validationSplit } from './splits/validationSplits';
import type { Task } from './task';
import type { SplitFacts } from './verdict/splitFindings';

export class Setup {
  readonly task: Task;
  readonly splits: TestSplits;

  constructor(
    readonly source: SourceDataset,
    readonly experiment: Experiment,
    compute: Compute,
  ) {
    const { seed, k, relevantFrom, includeSeen = false } = experiment;
    const implicit = usesImplicit(experiment, source.reading.feedback);
    this.task = { ...compute, seed, implicit, k, includeSeen, relevantFrom };
    this.splits = testSplits(source, experiment, this.task);
  }

  /** The experiment's model, with these parameters in place of its own. */
  describe(changes: Params = {}): ModelDescription {
    const { experiment, task } = this;
    const { label, needs } = ALGORITHMS[experiment.algorithm];
    if (needs === 'ratings' && task.implicit) {
      throw new UserError(
        `${label} predicts ratings, and these values are read as implicit feedback. Choose als or ease, or use ${setting('params.implicitPrefs', false)} if they are ratings.`,
      );
    }
    const params = { ...experiment.params, ...changes };
    return withDefaults({ ...experiment, params }, task.implicit);
  }

  /** Whether the data, and the question asked of it, have what the algorithm needs. */
  suits(algorithm: AlgorithmName): boolean {
    const { source, task } = this;
    const { needs } = ALGORITHMS[algorithm];
    const has = {
      ratings: !task.implicit,
      catalogue: source.catalogue !== null,
      times: source.events.times !== null,
      repeats: task.includeSeen,
    };
    return needs === undefined || has[needs];
  }

  /** Refuses, before any fitting, a model that the memory cannot hold. */
  checkFits(model: ModelDescription): void {
    const { ratings } = this.source;
    // Users and items without ratings take up room too.
    const shape = { ...shapeOf(ratings), users: ratings.rowCount, items: ratings.columnCount };
    checkMemory(firstGuess(model, this.source), shape);
  }

  /** A search on these training rows. Its validation rows are cut when they are first needed. */
  searchOn(data: Dataset, model: ModelDescription): Search {
    const { task, splits, experiment } = this;
    const fold = localFold(() => validationSplit(data, splits.summary.validation, task), task);
    const metric = experiment.tuning?.metric ?? mainMetric(predictsRatings(model));
    return { data, validator: new Validator([fold]), metric, job: task.job };
  }

  get dataSummary(): DataSummary {
    const { ratings, reading } = this.source;
    const { users, items } = shapeOf(ratings);
    return { ratings: ratings.values.length, users, items, reading };
  }

  get splitFacts(): Pick<SplitFacts, 'split' | 'reading' | 'repeatShare'> {
    const { ratings, events, reading } = this.source;
    const repeatShare = 1 - ratings.values.length / events.values.length;
    return { split: this.splits.summary, reading, repeatShare };
  }
}
