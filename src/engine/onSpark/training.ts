import { join } from 'node:path';
import { recipeFindings } from '../../evaluation/recipes';
import { Stopwatch } from '../../evaluation/stopwatch';
import { DEFAULT_DAMPING } from '../../models/baselines/biases';
import { UserError } from '../../protocol/errors';
import type { Params } from '../../protocol/parameters';
import type { TrainReport } from '../../protocol/reports';
import type { Measured, Measures, Settings, Split } from '../../spark/operations';
import type { Step } from '../../spark/session';
import { ALL_BUT_TEST_FILE, testSplits } from '../../spark/splitRules';
import { sparkLocation } from '../../spark/tableReader';
import { fetchModel, leaveModel, refuseIfTooLarge, type Delivered } from './delivery';
import { driverSettings, sparkCaveats } from './objective';
import { evaluationOf } from './scores';
import { rowFindings, type SparkStudy } from './setup';

const BIAS_BASELINE = { damping: DEFAULT_DAMPING, sweeps: 5 };

/** Scores a model on the test rows, fits it on all rows, and delivers it. */
export async function trainIn(study: SparkStudy, params: Params): Promise<Delivered> {
  const { asked, plan, session, counts, job } = study;
  refuseIfTooLarge(study, params);
  const [measuring, refitting] = [new Stopwatch(), new Stopwatch()];
  const splits = testSplits(asked);
  const wanted = { errors: !params.implicitPrefs, lists: true, baselines: true };
  let stage = 'Fitting';
  const onStep = ({ split, fraction }: Step): void => {
    if (split === splits.length) stage = 'Scoring';
    else if (split !== undefined && splits.length > 1)
      stage = `Fitting fold ${split + 1} of ${splits.length}`;
    job.report?.({ stage, fraction });
  };
  const measured = await measuring.time(() => measure(study, splits, params, wanted, onStep));
  if (asked.split.method === 'time' && !(measured.sizes[0].train && measured.sizes[0].test)) {
    throw new UserError('The time split is empty on one side. Choose another cutoff.');
  }

  job.report?.({ stage: (stage = 'Fitting on all rows') });
  const refit = { train: ALL_BUT_TEST_FILE, settings: settingsFor(study, params) };
  const scaling = await refitting.time(() => session.ask('refit', refit, onStep));

  const evaluation = evaluationOf(measured, {
    experiment: plan.experiment,
    params,
    ratings: counts.ratings,
  });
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
      read: study.readSeconds,
      fit: measured.fitSeconds,
      evaluate: measuring.seconds - measured.fitSeconds,
      refit: refitting.seconds,
    },
    findings: [
      ...sparkCaveats(asked),
      ...evaluation.findings,
      ...recipeFindings(plan.experiment, plan.reading.feedback),
      ...plan.findings,
      ...rowFindings(study),
    ],
  };
  const folder = asked.spark?.outputDir;
  return folder === undefined
    ? fetchModel(study, report, scaling)
    : leaveModel(study, report, folder);
}

export function measure(
  study: SparkStudy,
  splits: Split[],
  params: Params,
  wanted: Pick<Measures, 'errors' | 'lists' | 'baselines'>,
  onStep: (step: Step) => void,
): Promise<Measured> {
  const { k, relevantFrom = null } = study.asked;
  const request = {
    splits,
    settings: settingsFor(study, params),
    measures: { ...wanted, biases: BIAS_BASELINE, k, relevantFrom },
  };
  return study.session.ask('evaluate', request, onStep);
}

/** Long fits overflow the stack without checkpoints. On one machine, any folder will do for them. */
function settingsFor({ asked, cluster, session }: SparkStudy, params: Params): Settings {
  const settings = driverSettings(params, asked);
  if (cluster.isLocal && settings.maxIter > settings.checkpointInterval) {
    settings.checkpointDir ??= sparkLocation(join(session.folder, 'checkpoints'));
  }
  return settings;
}
