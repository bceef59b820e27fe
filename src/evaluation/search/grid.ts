// What a grid search will try.
import {
  defaultsFor,
  quickGrid,
  type Grid,
  type ParamName,
  type Params,
} from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { Experiment } from '../../protocol/experiment';
import { isErrorMetric, mainMetric } from '../../protocol/experimentDefaults';
import type { Finding } from '../../protocol/findings';
import { formatCount } from '../../protocol/format';
import type { TuningPlan } from '../../protocol/reports';
import { noEffect } from '../verdict/paramFindings';

const MOST_CANDIDATES = 10_000;

export type Axis = [ParamName, unknown[]];

export interface GridPlan extends Pick<TuningPlan, 'grid' | 'metric' | 'candidates' | 'findings'> {
  /** The quick search also tries the untuned model, so that it cannot end behind it. */
  triesUntuned: boolean;
}

/** The grid without repeated values or parameters that change nothing, so no fit is made twice. */
export function planGrid(
  experiment: Experiment,
  { implicit, predictsRatings }: { implicit: boolean; predictsRatings: boolean },
): GridPlan {
  const metric = experiment.tuning?.metric ?? mainMetric(predictsRatings);
  if (isErrorMetric(metric) && !predictsRatings) {
    throw new UserError(
      `This model's scores are not ratings, so ${metric} cannot judge it. Tune by ndcg, map, precision or recall.`,
    );
  }
  const asked = Object.entries(experiment.tuning?.grid ?? {}) as Axis[];
  if (asked.some(([name]) => name === 'implicitPrefs')) {
    throw new UserError(
      'implicitPrefs cannot be in a grid: ratings and implicit feedback are judged by different metrics.',
    );
  }
  const quick = (Object.entries(quickGrid(experiment, implicit)) as Axis[]).filter(
    ([name]) => !(name in experiment.params),
  );
  const applies = ([name]: Axis): boolean => name in defaultsFor(experiment, implicit);
  const axes = (asked.length > 0 ? asked : quick).filter(applies);
  const grid = Object.fromEntries(axes.map(([name, values]) => [name, [...new Set(values)]]));
  const findings = asked
    .filter((axis) => !applies(axis))
    .map(([name]): Finding => {
      const { code, reason } = noEffect(name, experiment, implicit);
      return {
        code,
        severity: 'warning',
        message: `${reason}, so its values give equal candidates, which are trained once.`,
        action: {
          label: `Remove ${name} from the grid`,
          patch: { tuning: { grid: { [name]: null } } },
        },
      };
    });
  const triesUntuned = asked.length === 0 && axes.length > 0;
  const candidates = expandGrid(grid).length + Number(triesUntuned);
  return { grid, metric, candidates, triesUntuned, findings };
}

export function requireTestPart({ split }: Experiment): void {
  if (split.method !== 'k-fold') return;
  throw new UserError(
    'A search needs one untouched test part, and k-fold has none. Choose another split: the search has its own folds.',
  );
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
