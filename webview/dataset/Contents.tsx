import type { VNode } from 'preact';
import type { DatasetReport } from '../../src/protocol/datasetReport';
import type { DataSpec } from '../../src/protocol/experiment';
import { formatCount, formatNumber } from '../../src/protocol/format';
import { Bar } from '../charts/Bar';
import { LinkButton } from '../controls/Button';
import { command } from '../host/command';
import { Chips } from '../layout/Chips';
import { Section } from '../layout/Section';
import type { Column } from '../table/columns';
import { Table } from '../table/Table';
import { WordCloud } from './WordCloud';

const MOST_CATEGORIES = 200;
const PREVIEW_ROWS = 10;
const MOST_PREVIEW_COLUMNS = 30;

interface Props {
  report: DatasetReport;
}

export function barColumn<Row>(
  label: string,
  rows: Row[],
  count: (row: Row) => number,
): Column<Row> {
  const most = Math.max(...rows.map(count));
  const render = (row: Row): VNode => (
    <span class="with-bar">
      <Bar share={count(row) / most} />
      {formatCount(count(row))}
    </span>
  );
  return { label, numeric: true, value: count, render };
}

export function MostRated({
  report: { mostRated, reading },
  data,
}: Props & { data: DataSpec }): VNode {
  const show = (itemId: string): void =>
    command('open', {
      view: 'explorer',
      model: { kind: 'data', data },
      focus: { tab: 'items', itemId },
    });
  const areRatings = reading.feedback === 'ratings';
  const columns: Column<(typeof mostRated)[number]>[] = [
    {
      label: 'Item',
      value: ({ item, title }) => title ?? item,
      render: ({ item, title }) => (
        <LinkButton onClick={() => show(item)}>
          <bdi>{title ?? item}</bdi>
        </LinkButton>
      ),
    },
    { label: 'Id', value: ({ item }) => item },
    barColumn(areRatings ? 'Ratings' : 'Users', mostRated, ({ count }) => count),
    {
      label: 'Mean',
      numeric: true,
      value: ({ mean }) => mean,
      render: ({ mean }) => formatNumber(mean, 2),
    },
  ];
  return (
    <Table
      title={areRatings ? 'Most-rated items' : 'Most popular items'}
      note="Click one to find similar items."
      columns={reading.feedback === 'interactions' ? columns.slice(0, -1) : columns}
      rows={mostRated}
    />
  );
}

export function Categories({ report: { categories } }: Props): VNode | null {
  if (categories.length === 0) return null;
  const rows = categories.slice(0, MOST_CATEGORIES);
  return (
    <div class="columns categories">
      <Section title="Categories">
        <WordCloud categories={categories} />
      </Section>
      <Table
        title="Commonest categories"
        columns={[
          { label: 'Category', value: ({ category }) => category },
          barColumn('Items', rows, ({ items }) => items),
        ]}
        rows={rows}
      />
    </div>
  );
}

export function Preview({ report: { preview, reading } }: Props): VNode {
  const { columns } = reading;
  const cut = `The first ${MOST_PREVIEW_COLUMNS} of ${formatCount(columns.length)} columns.`;
  return (
    <Table
      title="First rows"
      note={columns.length > MOST_PREVIEW_COLUMNS ? cut : undefined}
      columns={columns.slice(0, MOST_PREVIEW_COLUMNS).map((label, index): Column<string[]> => ({
        label,
        value: (row) => row.at(index) ?? null,
        render: (row) => (
          <bdi class="clipped" title={row.at(index)}>
            {row.at(index)}
          </bdi>
        ),
      }))}
      rows={preview.slice(0, PREVIEW_ROWS)}
    />
  );
}

export function MissingValues({ report: { missing } }: Props): VNode {
  const gaps = missing.filter(({ count }) => count > 0).slice(0, MOST_PREVIEW_COLUMNS);
  return (
    <Section
      title="Missing values"
      note={gaps.length > 0 ? 'Empty cells, by column.' : 'None, in any column.'}
    >
      {gaps.length > 0 && (
        <Chips facts={gaps.map(({ column, count }) => [column, formatCount(count)])} />
      )}
    </Section>
  );
}
