// Training and tuning through the user's spark-submit, with the reports that local runs give.
import type { StoredModel } from '../../core/storedModel';
import { meanAndDeviation } from '../../evaluation/differences';
import { expandGrid, isErrorMetric, searchFindings, winnerOf } from '../../evaluation/grid';
import { Stopwatch } from '../../evaluation/stopwatch';
import type { SparkAccess } from '../../protocol/engineApi';
import { hasCode, UserError } from '../../protocol/errors';
import type { Experiment } from '../../protocol/experiment';
import type { MetricName } from '../../protocol/experimentDefaults';
import type { Job } from '../../protocol/job';
import type { Params } from '../../protocol/parameters';
import type { Candidate, TuneReport, TuningPlan } from '../../protocol/reports';
import { validationSplits } from '../../spark/splitRules';
import { refuseIfTooLarge, type Delivered } from './delivery';
import { searchOf, sparkCaveats, sparkParams, withSparkObjective } from './objective';
import { hasRemoteData, planForSpark } from './plan';
import { coldRowsOf, metricsOf } from './scores';
import { withStudy, type SparkStudy } from './setup';
import { measure, trainIn } from './training';

export function trainOnSpark(
  experiment: Experiment,
  access: SparkAccess | undefined,
  job: Job,
): Promise<Delivered> {
  return withStudy(experiment, access, job, (study) =>
    trainIn(study, sparkParams(study.plan.experiment.params)),
  );
}

/** The search that `tuneOnSpark` would run. It starts nothing, so a URI is taken to hold ratings. */
export async function planTuningOnSpark(asked: Experiment, job: Job): Promise<TuningPlan> {
  const caveats = sparkCaveats(asked);
  const experiment = hasRemoteData(asked)
    ? withSparkObjective(asked, asked.data.feedback ?? 'ratings')
    : (await planForSpark(asked, job)).experiment;
  const { grid, metric, findings } = searchOf(experiment);
  const candidates = expandGrid(grid).length;
  const fits = candidates * validationSplits(experiment).length;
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
  return withStudy(experiment, access, job, async (study) => {
    const { params: base } = study.plan.experiment;
    const { grid, metric, findings } = searchOf(study.plan.experiment);
    const complete = (params: Params): Params => sparkParams({ ...base, ...params });
    const settings = expandGrid(grid);
    for (const params of settings) refuseIfTooLarge(study, complete(params));

    const candidates: Candidate[] = [];
    const reportWith = (best: Candidate | null): Omit<TuneReport, 'winner'> => ({
      grid,
      metric,
      candidates,
      findings: [...findings, ...searchFindings(grid, candidates, best)],
    });
    try {
      for (const [index, params] of settings.entries()) {
        const stage = `Candidate ${index + 1} of ${settings.length}`;
        const report = (done: number, candidate?: Candidate): void =>
          job.report?.({ stage, fraction: (index + done) / settings.length, candidate });
        candidates.push({
          params,
          ...(await crossValidate(study, complete(params), metric, report)),
        });
        report(1, candidates.at(-1));
      }
      const best = winnerOf(candidates, metric);
      const { report: winner, model } = await trainIn(study, complete(best.params));
      return { report: { ...reportWith(best), winner }, model };
    } catch (error) {
      if (!hasCode(error, 'cancelled') || candidates.length === 0) throw error;
      return { report: { ...reportWith(null), winner: null }, model: null };
    }
  });
}

/** A candidate that fails is reported as such, unless it took Spark down with it. */
async function crossValidate(
  study: SparkStudy,
  params: Params,
  metric: MetricName,
  report: (done: number) => void,
): Promise<Omit<Candidate, 'params'>> {
  const stopwatch = new Stopwatch();
  const splits = validationSplits(study.asked);
  const errors = isErrorMetric(metric);
  const wanted = { errors, lists: !errors, baselines: false };
  try {
    const scores: number[] = [];
    for (const [fold, split] of splits.entries()) {
      report(fold / splits.length);
      const measured = await stopwatch.time(() =>
        measure(study, [split], params, wanted, ({ fraction }) => {
          if (fraction !== undefined) report((fold + fraction) / splits.length);
        }),
      );
      if (errors && params.coldStartStrategy === 'nan' && coldRowsOf(measured) > 0) {
        throw new UserError(
          'With coldStartStrategy nan, a cold validation row makes the score NaN. Use drop.',
        );
      }
      const score = metricsOf(measured, 'als', study.asked.k)[metric];
      if (typeof score !== 'number')
        throw new UserError('A fold has no rows to score. Use fewer folds.');
      scores.push(score);
    }
    return { ...meanAndDeviation(scores), seconds: stopwatch.seconds };
  } catch (error) {
    if (!(error instanceof UserError) || error.code === 'cancelled' || !study.session.isAlive)
      throw error;
    return { mean: null, stddev: null, seconds: stopwatch.seconds, error: error.message };
  }
}
