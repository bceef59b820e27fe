// Training and tuning through the user's spark-submit, with the reports that local runs give.
import type { StoredModel } from '../../core/storedModel';
import { expandGrid } from '../../evaluation/search/grid';
import { gridSearch } from '../../evaluation/search/gridSearch';
import { Validator } from '../../evaluation/search/validator';
import type { Params } from '../../protocol/algorithms';
import type { SparkAccess } from '../../protocol/engineApi';
import type { Experiment } from '../../protocol/experiment';
import type { Job } from '../../protocol/job';
import type { TuneReport, TuningPlan } from '../../protocol/reports';
import { validationFoldCount } from '../../spark/splitRules';
import { refuseIfTooLarge, type Delivered } from './delivery';
import { sparkFold } from './evaluation';
import { searchOf, sparkCaveats, sparkParams, withSparkObjective } from './objective';
import { hasRemoteData, planForSpark } from './plan';
import { withSparkRun } from './setup';
import { testSplits, validationFolds } from './splits';
import { trainIn } from './training';

export function trainOnSpark(
  experiment: Experiment,
  access: SparkAccess | undefined,
  job: Job,
): Promise<Delivered> {
  return withSparkRun(experiment, access, job, async (run) => {
    const params = sparkParams(run.plan.experiment.params);
    refuseIfTooLarge(run, params);
    return trainIn(run, await testSplits(run), params);
  });
}

/** The search that `tuneOnSpark` would run. It starts nothing, so a URI is taken to hold ratings. */
export async function planTuningOnSpark(asked: Experiment, job: Job): Promise<TuningPlan> {
  const caveats = sparkCaveats(asked);
  const experiment = hasRemoteData(asked)
    ? withSparkObjective(asked, asked.data.feedback ?? 'ratings')
    : (await planForSpark(asked, job)).experiment;
  const { grid, metric, candidates, findings } = searchOf(experiment);
  const fits = candidates * validationFoldCount(experiment);
  return {
    grid,
    metric,
    candidates,
    fits,
    estimatedSeconds: null,
    findings: [...caveats, ...findings],
  };
}

export function tuneOnSpark(
  experiment: Experiment,
  access: SparkAccess | undefined,
  job: Job,
): Promise<{ report: TuneReport; model: StoredModel | null }> {
  return withSparkRun(experiment, access, job, async (run) => {
    const { experiment: planned } = run.plan;
    const plan = searchOf(planned);
    const paramsAt = (point: Params): Params => sparkParams({ ...planned.params, ...point });
    for (const point of expandGrid(plan.grid)) refuseIfTooLarge(run, paramsAt(point));
    const splits = await testSplits(run);
    const folds = (await validationFolds(run, splits)).map((split) => sparkFold(run, split));
    return gridSearch(
      plan,
      {
        validator: new Validator(folds),
        describe: (point) => Promise.resolve({ algorithm: 'als', params: paramsAt(point) }),
        train: ({ params }) => trainIn(run, splits, params),
      },
      job,
    );
  });
}
