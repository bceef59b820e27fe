// Scores a model on Spark: beside the baselines on the test rows, or alone on a validation fold.
import { asWritten } from '../../core/sparse';
import type { Fold } from '../../evaluation/search/validator';
import { baselinesFor, conclude } from '../../evaluation/verdict/conclude';
import { DEFAULT_DAMPING } from '../../models/baselines/biases';
import type { Params } from '../../protocol/algorithms';
import { isErrorMetric } from '../../protocol/experimentDefaults';
import type { BaselineName, Evaluation } from '../../protocol/reports';
import type { Measured, Recency, Split } from '../../spark/operations';
import type { Step } from '../../spark/session';
import { recencyOf } from './recency';
import { scoresOf, USER_GROUPS } from './scores';
import { settingsFor, type SparkRun } from './setup';
import { hasBothSides, type TestSplits } from './splits';

const BIAS_BASELINE = { damping: DEFAULT_DAMPING, sweeps: 5 };

export async function evaluate(
  run: SparkRun,
  { summary, folds }: TestSplits,
  params: Params,
): Promise<{ evaluation: Evaluation; fitSeconds: number }> {
  const { asked, plan, counts, job } = run;
  const { k, includeSeen = false } = asked;
  const splits = folds.filter(hasBothSides);
  const predictsRatings = !params.implicitPrefs;
  const baselines = baselinesFor({ predictsRatings, hasTimes: counts.timed > 0, includeSeen });
  let stage = 'Fitting';
  const onStep = ({ split, fraction }: Step): void => {
    if (split === splits.length) stage = 'Scoring';
    else if (split !== undefined && splits.length > 1)
      stage = `Fitting fold ${split + 1} of ${splits.length}`;
    job.report?.({ stage, fraction });
  };
  const wanted = { errors: predictsRatings, lists: true, baselines };
  const measured = await measure(run, splits, params, wanted, onStep);

  const { lists, errorByRating = [] } = measured;
  const evaluation = conclude(
    plan.experiment,
    { algorithm: 'als', params },
    {
      split: summary,
      reading: plan.reading,
      ratings: counts.ratings,
      repeatShare: 1 - counts.ratings / counts.events,
      sizes: splits.map(({ size }) => size),
      own: scoresOf(measured, 'als', k),
      baselines: new Map(baselines.map((name) => [name, scoresOf(measured, name, k)])),
      trainRmse: measured.trainRmse ?? null,
      medianItemCount: lists.at(0)?.spread.find(([model]) => model === 'als')?.[2] ?? null,
      rankedUsers: new Set(lists.flatMap(({ users }) => users.map(([user]) => user))).size,
      eligibleUsers: measured.eligibleUsers,
      learningCurve: [],
      errorByRating: errorByRating.map((level) => ({ ...level, rating: asWritten(level.rating) })),
    },
  );
  return { evaluation, fitSeconds: measured.fitSeconds };
}

export function sparkFold(run: SparkRun, split: Split): Fold {
  return async ({ params }, metrics, job) => {
    if (!hasBothSides(split)) return null;
    const errors = metrics.some(isErrorMetric);
    const wanted = { errors, lists: !metrics.every(isErrorMetric), baselines: [] };
    const measured = await measure(run, [split], params, wanted, ({ fraction }) => {
      if (fraction !== undefined) job.report?.({ stage: 'Fitting', fraction });
    });
    return { scores: scoresOf(measured, 'als', run.asked.k), size: () => split.size };
  };
}

async function measure(
  run: SparkRun,
  splits: Split[],
  params: Params,
  { baselines, ...kinds }: { errors: boolean; lists: boolean; baselines: BaselineName[] },
  onStep: (step: Step) => void,
): Promise<Measured> {
  const { k, relevantFrom = null } = run.asked;
  const prepared: [number, Recency | null][] = [];
  for (const split of splits) prepared.push([split.id, await recencyOf(run, split, baselines)]);
  const measures = {
    ...kinds,
    baselines: baselines.length > 0,
    biases: BIAS_BASELINE,
    userGroups: USER_GROUPS,
    k,
    relevantFrom,
  };
  const request = { splits: prepared, settings: settingsFor(run, params), measures };
  return run.session.ask('evaluate', request, onStep);
}
