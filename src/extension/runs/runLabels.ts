import { basename } from 'node:path';
import { PARAMETERS, type Params } from '../../protocol/algorithms';
import { METRICS, type MetricName } from '../../protocol/experimentDefaults';
import { countOf, formatNumber } from '../../protocol/format';
import { modelLabel, runName } from '../../protocol/runNames';
import type { RunSummary } from '../../protocol/reports';

const DATA_STATUS = {
  same: undefined,
  changed: { brief: 'data changed', full: 'The data has changed since this run.' },
  missing: { brief: 'data missing', full: 'The data file is no longer there.' },
};

function settingsOf({ members, picks, ...own }: Params): string[] {
  return [
    ...Object.entries<unknown>(own).flatMap(([name, value]) =>
      name in PARAMETERS ? [`${name} ${String(value)}`] : [],
    ),
    ...(members ? [countOf(members.length, 'member')] : []),
    ...(picks ? [`picks by ${modelLabel(picks)}`] : []),
  ];
}

/** A run in words. What matters most comes first, as a narrow view cuts off the rest. */
export function labelsOf(run: RunSummary): { label: string; description: string; tooltip: string } {
  const { params, data, effort } = run.experiment;
  const label = runName(run);
  const status = DATA_STATUS[run.dataStatus];
  const score = (metric: MetricName): string | undefined =>
    typeof run.metrics[metric] === 'number'
      ? `${METRICS[metric].label} ${formatNumber(run.metrics[metric])}`
      : undefined;
  const settings = [...(effort ? [`effort ${effort}`] : []), ...settingsOf(params)];
  const when = new Date(run.createdAt).toLocaleString('en-GB', {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  const brief = [status?.brief, score('rmse') ?? score('ndcg'), basename(data.file), ...settings];
  const scores = (Object.keys(METRICS) as MetricName[]).map(score);
  const full = [`${label}, ${when}`, data.file, settings.join(', '), ...scores, status?.full];
  return {
    label,
    description: brief.filter(Boolean).join(' · '),
    tooltip: full.filter(Boolean).join('\n'),
  };
}
