import { METRICS, type MetricName } from '../../src/protocol/experimentDefaults';
import type { Metrics } from '../../src/protocol/reports';
import { metricLabel, metricText } from '../experiment/wording';
import type { Column } from '../table/columns';
import { bestOf } from './metrics';

export function metricHelp(metric: MetricName): string {
  const { help, better } = METRICS[metric];
  return `${help} ${better === 'lower' ? 'Lower' : 'Higher'} is better.`;
}

/** One metric of several models, with the best in bold. */
export function metricColumn<Row extends { metrics: Metrics }>(
  metric: MetricName,
  k: number | undefined,
  rows: Row[],
): Column<Row> {
  const best = bestOf(
    metric,
    rows.map(({ metrics }) => metrics[metric]),
  );
  return {
    label: metricLabel(metric, k),
    help: metricHelp(metric),
    numeric: true,
    value: ({ metrics }) => metrics[metric] ?? null,
    render: ({ metrics }) => {
      const text = metricText(metric, metrics[metric]);
      return best !== undefined && metrics[metric] === best ? <strong>{text}</strong> : text;
    },
  };
}
