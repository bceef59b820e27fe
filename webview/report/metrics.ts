import { gain, METRICS, type MetricName } from '../../src/protocol/experimentDefaults';
import type { Difference, Metrics } from '../../src/protocol/reports';

const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

/** The metrics that any of these has, in the order in which they are always shown. */
export function metricsIn(...scores: Metrics[]): MetricName[] {
  return METRIC_NAMES.filter((name) => scores.some((metrics) => metrics[name] !== undefined));
}

export function bestOf(
  metric: MetricName,
  values: (number | null | undefined)[],
): number | undefined {
  const numbers = values.filter((value) => typeof value === 'number');
  return numbers.sort((first, second) => gain(metric, second - first)).at(0);
}

type Standing = 'better' | 'worse' | 'level';

/** A difference within its margin may be chance. */
export function standingOf({ metric, difference, margin }: Difference): Standing {
  if (Math.abs(difference) <= margin) return 'level';
  return gain(metric, difference) > 0 ? 'better' : 'worse';
}

/** The comparison with the baseline that is hardest to beat on this metric. */
export function hardestDifference(
  metric: MetricName,
  differences: Difference[],
): Difference | undefined {
  return differences
    .filter((difference) => difference.metric === metric)
    .sort((first, second) => gain(metric, first.difference - second.difference))
    .at(0);
}
