import type { VNode } from 'preact';
import type { DatasetReport, Summary } from '../../src/protocol/datasetReport';
import { formatCount, formatNumber } from '../../src/protocol/format';
import type { Column } from '../table/columns';
import { Table } from '../table/Table';
import { HistogramChart } from './HistogramChart';

type Row = Summary & { name: string; decimals: number };

const STATISTICS: [keyof Summary, string][] = [
  ['mean', 'Mean'],
  ['stddev', 'Deviation'],
  ['min', 'Min'],
  ['q1', '25%'],
  ['median', 'Median'],
  ['q3', '75%'],
  ['max', 'Max'],
];

const COLUMNS: Column<Row>[] = [
  {
    label: 'Of',
    value: ({ name }) => name,
    render: ({ name }) => <span class="unbroken">{name}</span>,
  },
  {
    label: 'Count',
    numeric: true,
    value: ({ count }) => count,
    render: ({ count }) => formatCount(count),
  },
  ...STATISTICS.map(([key, label]): Column<Row> => ({
    label,
    numeric: true,
    value: (row) => row[key],
    render: (row) =>
      row.decimals === 0 && Number.isInteger(row[key])
        ? formatCount(row[key])
        : formatNumber(row[key], 2),
  })),
];

const WORDS = {
  ratings: { value: 'Rating', row: 'rating', rows: 'Ratings', decimals: 2 },
  counts: { value: 'Count', row: 'interaction', rows: 'Interactions', decimals: 0 },
  interactions: { value: null, row: 'interaction', rows: 'Interactions', decimals: 0 },
};

export function Distributions({ report }: { report: DatasetReport }): VNode {
  const { value, row, rows, decimals } = WORDS[report.reading.feedback];
  const summaries: Row[] = [
    ...(value ? [{ ...report, count: report.ratings, name: `${value}s`, decimals }] : []),
    { ...report.ratingsPerUser.summary, name: `${rows} per user`, decimals: 0 },
    { ...report.ratingsPerItem.summary, name: `${rows} per item`, decimals: 0 },
  ];
  return (
    <>
      {value && (
        <div class="columns">
          <HistogramChart
            title={`${value}s`}
            xLabel={value}
            noun={row}
            bins={report.ratingHistogram}
            scale={report.ratingScale}
          />
          <HistogramChart
            title={`Items' mean ${value.toLowerCase()}s`}
            xLabel={`Mean ${value.toLowerCase()}`}
            noun="item"
            bins={report.itemMeanHistogram}
            scale={report.itemMeanScale}
          />
        </div>
      )}
      <div class="columns">
        <HistogramChart
          title={`${rows} per user`}
          xLabel={rows}
          noun="user"
          bins={report.ratingsPerUser.histogram}
          scale={report.ratingsPerUser.scale}
        />
        <HistogramChart
          title={`${rows} per item`}
          xLabel={rows}
          noun="item"
          bins={report.ratingsPerItem.histogram}
          scale={report.ratingsPerItem.scale}
        />
      </div>
      <Table title="Summary statistics" columns={COLUMNS} rows={summaries} />
    </>
  );
}
