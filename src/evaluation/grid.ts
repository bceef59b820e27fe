// A tuning grid: its candidates, its winner, and what is worth saying about it.
import { defaultGrid, defaultsFor } from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';
import { gain, mainMetric, type MetricName } from '../protocol/experimentDefaults';
import type { Finding } from '../protocol/findings';
import { countOf, formatCount } from '../protocol/format';
import {
  PARAMETERS,
  type Grid,
  type ParamName,
  type Params,
  type Setting,
} from '../protocol/parameters';
import type { Candidate } from '../protocol/reports';
import { noEffectCode, whyNoEffect } from './recipes';

const MOST_CANDIDATES = 10_000;
const ERROR_METRICS: readonly MetricName[] = ['rmse', 'mse', 'mae', 'r2'];

type Axis = [ParamName, unknown[]];

export function isErrorMetric(metric: MetricName): boolean {
  return ERROR_METRICS.includes(metric);
}

export function requireTestPart({ split }: Experiment): void {
  if (split.method !== 'k-fold') return;
  throw new UserError(
    'Tuning needs one untouched test part, and k-fold has none. Choose another split: the search has its own folds.',
  );
}

export function tuningMetric({ tuning }: Experiment, predictsRatings: boolean): MetricName {
  const metric = tuning?.metric ?? mainMetric(predictsRatings);
  if (predictsRatings || !isErrorMetric(metric)) return metric;
  throw new UserError(
    `This model's scores are not ratings, so ${metric} cannot judge it. Tune by ndcg, map, precision or recall.`,
  );
}

/** The grid without repeated values or parameters that change nothing, so no fit is made twice. */
export function effectiveGrid(
  experiment: Experiment,
  implicit: boolean,
): { grid: Grid; findings: Finding[] } {
  const asked = Object.entries(experiment.tuning?.grid ?? {}) as Axis[];
  if (asked.some(([name]) => name === 'implicitPrefs')) {
    throw new UserError(
      'implicitPrefs cannot be in a grid: ratings and implicit feedback are judged by different metrics.',
    );
  }
  const fallback = (Object.entries(defaultGrid(experiment, implicit)) as Axis[]).filter(
    ([name]) => !(name in experiment.params),
  );
  const applies = ([name]: Axis): boolean => name in defaultsFor(experiment, implicit);
  const axes = (asked.length > 0 ? asked : fallback).filter(applies);
  const findings = asked
    .filter((axis) => !applies(axis))
    .map(([name]): Finding => ({
      code: noEffectCode(name),
      severity: 'warning',
      message: `${whyNoEffect(name, experiment, implicit)}, so its values give equal candidates, which are trained once.`,
      action: {
        label: `Remove ${name} from the grid`,
        patch: { tuning: { grid: { [name]: null } } },
      },
    }));
  return {
    grid: Object.fromEntries(axes.map(([name, values]) => [name, [...new Set(values)]])),
    findings,
  };
}

/** Every combination; the last parameter varies fastest. */
export function expandGrid(grid: Grid): Params[] {
  const axes = Object.entries(grid) as Axis[];
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_CANDIDATES) {
    throw new UserError(
      `The grid has ${formatCount(count)} candidates, and the limit is ${formatCount(MOST_CANDIDATES)}.`,
      'too-large',
    );
  }
  return axes.reduce<Params[]>(
    (partial, [name, values]) =>
      partial.flatMap((params) => values.map((value) => ({ ...params, [name]: value }))),
    [{}],
  );
}

/** The first of the best. A candidate without a score never wins. */
export function winnerOf(candidates: Candidate[], metric: MetricName): Candidate {
  const scored = candidates.filter(({ mean }) => Number.isFinite(mean));
  if (scored.length === 0)
    throw new UserError(`Every candidate failed. ${candidates[0]?.error ?? ''}`.trim());
  return scored.reduce((best, next) =>
    gain(metric, Number(next.mean) - Number(best.mean)) > 0 ? next : best,
  );
}

export function searchFindings(
  grid: Grid,
  candidates: Candidate[],
  winner: Candidate | null,
): Finding[] {
  const findings = winner
    ? (Object.entries(grid) as Axis[]).flatMap((axis) => atEdge(grid, axis, winner) ?? [])
    : [];
  const failed = candidates.filter(({ error }) => error !== undefined);
  if (failed.length > 0) {
    const message = `${countOf(failed.length, 'candidate')} failed. ${failed[0].error}`;
    findings.push({ code: 'candidates-failed', severity: 'warning', message });
  }
  if (!winner) {
    const message = `The search was cancelled after ${candidates.length} of ${countOf(expandGrid(grid).length, 'candidate')}.`;
    findings.push({ code: 'search-cancelled', severity: 'info', message });
  }
  return findings;
}

function atEdge(grid: Grid, [name, values]: Axis, winner: Candidate): Finding | undefined {
  const setting: Setting = PARAMETERS[name];
  const best = winner.params[name];
  if (!('min' in setting) || typeof best !== 'number' || values.length < 2) return undefined;
  const sorted = values.map(Number).sort((a, b) => a - b);
  const isHighest = best === sorted.at(-1);
  if (!isHighest && best !== sorted[0]) return undefined;
  const doubled = Math.min(setting.max, Math.max(setting.min, isHighest ? best * 2 : best / 2));
  const beyond = setting.kind === 'integer' ? Math.round(doubled) : doubled;
  if (beyond === best) return undefined;
  return {
    code: 'best-at-edge',
    severity: 'info',
    message: `The best ${name}, ${best}, is the ${isHighest ? 'highest' : 'lowest'} that was tried, so a better one may lie beyond it.`,
    action: {
      label: `Also try ${name} ${beyond}`,
      patch: { tuning: { grid: { ...grid, [name]: [...sorted, beyond].sort((a, b) => a - b) } } },
    },
  };
}
