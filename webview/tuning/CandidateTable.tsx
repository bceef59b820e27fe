import type { VNode } from 'preact';
import { METRICS, type MetricName } from '../../src/protocol/experimentDefaults';
import { formatSeconds } from '../../src/protocol/format';
import { PARAMETERS, type Grid } from '../../src/protocol/parameters';
import type { Candidate } from '../../src/protocol/reports';
import { LinkButton } from '../controls/Button';
import { metricLabel, metricText, paramsText, valueText } from '../experiment/wording';
import { sortRows, type Column } from '../table/columns';
import { Table } from '../table/Table';
import { bestCandidate, gridAxes } from './heatMaps';

interface Props {
  grid: Grid;
  metric: MetricName;
  k?: number;
  candidates: Candidate[];
  onOpen: (candidate: Candidate) => void;
}

export function CandidateTable({ grid, metric, k, candidates, onOpen }: Props): VNode | null {
  if (candidates.length === 0) return null;
  const best = bestCandidate(metric, candidates);
  const score: Column<Candidate> = {
    label: `Mean ${metricLabel(metric, k)}`,
    numeric: true,
    value: ({ mean }) => mean,
    render: (candidate) =>
      candidate.mean === null ? (
        'Failed'
      ) : (
        <LinkButton
          title={`Open the results of ${paramsText(candidate.params)}`}
          onClick={() => onOpen(candidate)}
        >
          {metricText(metric, candidate.mean)}
        </LinkButton>
      ),
  };
  const columns: Column<Candidate>[] = [
    ...gridAxes(grid).map(({ name }): Column<Candidate> => ({
      label: PARAMETERS[name].label,
      value: ({ params: { [name]: value } }) =>
        typeof value === 'boolean' ? valueText(value) : (value ?? null),
    })),
    score,
    {
      label: 'Deviation',
      numeric: true,
      value: ({ stddev }) => stddev,
      render: ({ stddev }) => metricText(metric, stddev),
    },
    {
      label: 'Time',
      numeric: true,
      value: ({ seconds }) => seconds,
      render: ({ seconds }) => formatSeconds(seconds),
    },
  ];
  if (candidates.some(({ error }) => error))
    columns.push({ label: 'Problem', value: ({ error }) => error ?? null });
  const rows = sortRows(candidates, score, METRICS[metric].better === 'higher');
  return (
    <Table title="Candidates" columns={columns} rows={rows} isMarked={(row) => row === best} />
  );
}
