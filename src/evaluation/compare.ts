import { forecastSeconds } from '../models/forecast';
import { shapeOf } from '../models/shape';
import {
  ALGORITHM_NAMES,
  ALGORITHMS,
  NEEDS_RATINGS,
  type AlgorithmName,
} from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import { gain } from '../protocol/experimentDefaults';
import type { Finding } from '../protocol/findings';
import { formatNumber, formatSeconds } from '../protocol/format';
import type { CompareReport, LeaderboardRow } from '../protocol/reports';
import type { Settings } from '../models/recommender';
import { IMPLEMENTATIONS } from '../models/registry';
import { fewTestRows } from './assessment';
import { chooseParams, firstGuess } from './chooseParams';
import { samplingFindings } from './conclusion';
import { draftRecipe, type Draft } from './recipes';
import { Scorecard } from './scorecard';
import { testSplits } from './splits';
import { Stopwatch } from './stopwatch';
import { checkFits, summarise } from './train';
import { during, fitOn, Trial, type Study } from './trial';

/** An algorithm whose single fit would take longer is left out, with a finding. */
const LONGEST_FIT_SECONDS = 120;

/** Scores every algorithm that suits the data, each at its defaults, on one split. */
export async function compare(study: Study): Promise<CompareReport> {
  const { dataset, experiment, splitter, compute } = study;
  const splits = testSplits(dataset, experiment.split, splitter);
  const trial = splits.length === 1 ? new Trial(await splits[0](), study) : null;
  if (!trial)
    throw new UserError(
      `Algorithms are compared on one split, and ${experiment.split.method} is not one.`,
    );
  if (trial.isEmpty)
    throw new UserError(
      'There are too few ratings to hold any out, so there is nothing to compare on.',
    );

  const { drafts, findings } = contenders(study, trial);
  const rows: LeaderboardRow[] = [];
  for (const [index, draft] of drafts.entries()) {
    const stage = `Trying ${ALGORITHMS[draft.algorithm].label}`;
    const row = await contest(during(study, stage, { index, of: drafts.length }), trial, draft);
    rows.push(row);
    compute.job.report?.({ stage, fraction: (index + 1) / drafts.length, leaderboardRow: row });
  }

  const [byError, byLists] = [ranked(rows, 'rmse'), ranked(rows, 'ndcg')];
  const { users, eligibleUsers } = trial.ranking();
  const doubt = fewTestRows({ testRows: trial.split.test.values.length });
  if (doubt) findings.unshift(doubt);
  return {
    leaderboard: [...new Set([...byError, ...byLists, ...rows])],
    bestForRatings: byError.at(0)?.algorithm ?? null,
    bestForLists: byLists.at(0)?.algorithm ?? null,
    verdict: verdictOn(byError.at(0), byLists.at(0), experiment.k),
    data: summarise(dataset),
    findings: [...findings, ...samplingFindings(users.length, eligibleUsers), ...dataset.findings],
  };
}

function contenders(study: Study, { split }: Trial): { drafts: Draft[]; findings: Finding[] } {
  const { dataset, implicit, compute } = study;
  const shape = shapeOf(split.train);
  const suits = (algorithm: AlgorithmName): boolean =>
    !(implicit && NEEDS_RATINGS.includes(algorithm)) &&
    !(ALGORITHMS[algorithm].needsCatalogue && !dataset.catalogue);
  const drafts: Draft[] = [];
  const findings: Finding[] = [];
  const { preset, params } = study.experiment;
  if (preset || Object.keys(params).some((name) => name !== 'implicitPrefs')) {
    const message =
      'Every algorithm is compared at its own defaults, so the parameters given were not used.';
    findings.push({ code: 'parameter-ignored', severity: 'info', message });
  }
  for (const algorithm of ALGORITHM_NAMES.filter(suits)) {
    const draft = draftRecipe(
      { algorithm, params: { implicitPrefs: implicit } },
      dataset.reading.feedback,
    );
    const { recipe } = firstGuess(study, split.train, draft);
    const seconds = forecastSeconds(recipe, shape, compute.threads);
    if (seconds <= LONGEST_FIT_SECONDS) {
      drafts.push(draft);
      findings.push(
        ...(IMPLEMENTATIONS[algorithm].caveats?.(shape, recipe.params as Settings) ?? []),
      );
    } else {
      const message = `${ALGORITHMS[algorithm].label} was left out: one fit would take about ${formatSeconds(seconds)}. Train it alone, or compare on a sample.`;
      findings.push({ code: 'algorithm-skipped', severity: 'info', message });
    }
  }
  return { drafts, findings };
}

async function contest(study: Study, trial: Trial, draft: Draft): Promise<LeaderboardRow> {
  const { train } = trial.split;
  const stopwatch = new Stopwatch();
  try {
    checkFits(study, draft);
    const { recipe, metrics } = await stopwatch.time(async () => {
      const model = await fitOn(study, train, await chooseParams(study, train, draft));
      const card = new Scorecard(study, model.recipe);
      await card.add(model, trial);
      return { recipe: model.recipe, metrics: card.metrics };
    });
    return { ...recipe, metrics, seconds: stopwatch.seconds };
  } catch (error) {
    if (!(error instanceof UserError) || error.code === 'cancelled') throw error;
    return {
      algorithm: draft.algorithm,
      params: draft.params,
      metrics: {},
      seconds: stopwatch.seconds,
      error: error.message,
    };
  }
}

/** The rows that have this metric, best first. */
function ranked(rows: LeaderboardRow[], metric: 'rmse' | 'ndcg'): LeaderboardRow[] {
  return rows
    .filter(({ metrics }) => typeof metrics[metric] === 'number')
    .sort((a, b) => gain(metric, Number(b.metrics[metric]) - Number(a.metrics[metric])));
}

function verdictOn(
  forRatings: LeaderboardRow | undefined,
  forLists: LeaderboardRow | undefined,
  k: number,
): string {
  const advice = [
    forRatings &&
      `${ALGORITHMS[forRatings.algorithm].label} for predicting ratings (RMSE ${formatNumber(forRatings.metrics.rmse)})`,
    forLists &&
      `${ALGORITHMS[forLists.algorithm].label} for top-${k} lists (NDCG ${formatNumber(forLists.metrics.ndcg)})`,
  ].filter(Boolean);
  return advice.length > 0
    ? `Use ${advice.join(', and ')}.`
    : 'No algorithm could be scored on this split.';
}
