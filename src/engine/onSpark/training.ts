import { Stopwatch } from '../../evaluation/stopwatch';
import { paramFindings } from '../../evaluation/verdict/paramFindings';
import { aboutReading } from '../../protocol/findings';
import type { Params } from '../../protocol/algorithms';
import type { TrainReport } from '../../protocol/reports';
import { fetchModel, leaveModel, type Delivered } from './delivery';
import { evaluate } from './evaluation';
import { sparkCaveats } from './objective';
import { rowFindings, settingsFor, type SparkRun } from './setup';
import type { TestSplits } from './splits';

/** Scores a model on the test rows, fits it on all rows, and delivers it. */
export async function trainIn(
  run: SparkRun,
  splits: TestSplits,
  params: Params,
): Promise<Delivered> {
  const { asked, plan, session, counts, job } = run;
  const [measuring, refitting] = [new Stopwatch(), new Stopwatch()];
  const { evaluation, fitSeconds } = await measuring.time(() => evaluate(run, splits, params));

  const stage = 'Fitting on all rows';
  job.report?.({ stage });
  const scaling = await refitting.time(() =>
    session.ask('refit', { settings: settingsFor(run, params) }, ({ fraction }) =>
      job.report?.({ stage, fraction }),
    ),
  );

  const report: TrainReport = {
    algorithm: 'als',
    params,
    predictsRatings: !params.implicitPrefs,
    ...evaluation,
    data: {
      ratings: counts.ratings,
      users: counts.users,
      items: counts.items,
      reading: plan.reading,
    },
    seconds: {
      read: run.readSeconds,
      fit: fitSeconds,
      evaluate: measuring.seconds - fitSeconds,
      refit: refitting.seconds,
    },
    findings: [
      ...sparkCaveats(asked),
      ...evaluation.findings,
      ...paramFindings(plan.experiment, plan.reading.feedback),
      ...aboutReading([...plan.findings, ...rowFindings(run)]),
    ],
  };
  const folder = asked.spark?.outputDir;
  return folder === undefined ? fetchModel(run, report, scaling) : leaveModel(run, report, folder);
}
