import { basename } from 'node:path';
import type { DatasetReport, Histogram, Reading, Summary } from '../../protocol/datasetReport';
import { countOf, formatCount, formatNumber, formatPercent } from '../../protocol/format';
import type { DataSummary } from '../../protocol/reports';
import { eventTypesView, logFacts, timelineView } from './eventLog';
import { featuresView } from './features';
import { bars, facts, headline, table } from './layout';
import type { Look } from './look';

const CATEGORIES_SHOWN = 8;
const NOUNS = { ratings: 'rating', counts: 'count', interactions: 'interaction' };

export function datasetView(look: Look, report: DatasetReport): string[] {
  const { reading, ratingsPerUser, ratingsPerItem } = report;
  const hasValues = reading.feedback !== 'interactions' || report.eventTypes.length > 1;
  const values =
    `mean ${brief(report.mean)}, deviation ${brief(report.stddev)}, ` +
    `quartiles ${[report.q1, report.median, report.q3].map(brief).join(' / ')}, ` +
    `from ${brief(report.min)} to ${brief(report.max)}`;
  const categories = report.categories
    .slice(0, CATEGORIES_SHOWN)
    .map(({ category, items }) => `${category} (${formatCount(items)})`);
  const missing = report.missing
    .filter(({ count }) => count > 0)
    .map(({ column, count }) => `${formatCount(count)} in ${column}`);
  return [
    headline(look, `${sizeOf(report)}; ${formatPercent(report.sparsity, 2)} sparse.`),
    facts(look, [
      ...readingFacts(reading),
      ['Values', hasValues ? values : ''],
      ['Per user', spreadOf(ratingsPerUser.summary)],
      ['Per item', spreadOf(ratingsPerItem.summary)],
      ...logFacts(report),
      ['Missing', missing.join(', ')],
      ['Categories', categories.join(', ')],
    ]),
    hasValues ? histogramView(look, report.ratingHistogram) : '',
    eventTypesView(look, report.eventTypes),
    featuresView(look, report.features),
    report.timeline ? timelineView(look, report.timeline) : '',
    table(look, report.mostRated, [
      { heading: 'Most rated', cell: ({ item }) => item },
      { heading: 'Users', numeric: true, cell: ({ count }) => formatCount(count) },
      {
        heading: 'Mean',
        numeric: true,
        cell: ({ mean }) => (hasValues ? formatNumber(mean, 2) : ''),
      },
      { heading: 'Title', cell: ({ title }) => title ?? '' },
    ]),
  ];
}

export function sizeOf({ ratings, users, items, reading }: DataSummary): string {
  const rows = countOf(ratings, NOUNS[reading.feedback]);
  return `${rows}, ${countOf(users, 'user')}, ${countOf(items, 'item')}`;
}

export function readingFacts(reading: Reading): [string, string][] {
  const { userCol, itemCol, ratingCol, timeCol, catalogue, users, feedback } = reading;
  const named = (column: string): string =>
    column === String(reading.columns.indexOf(column) + 1) ? `column ${column}` : column;
  const roles = Object.entries({
    user: userCol,
    item: itemCol,
    [NOUNS[feedback]]: ratingCol,
    time: timeCol,
    event: reading.eventCol ?? null,
  }).flatMap(([role, column]) => (column === null ? [] : `${role} = ${named(column)}`));
  const titles =
    catalogue && `${basename(catalogue.file)}, ${countOf(catalogue.matchedItems, 'item')} matched`;
  return [
    ['Read as', reading.description],
    ['Columns', roles.join(', ')],
    ['Catalogue', titles ?? ''],
    [
      'User table',
      users ? `${basename(users.file)}, ${countOf(users.matchedUsers, 'user')} matched` : '',
    ],
  ];
}

function histogramView(look: Look, histogram: Histogram): string {
  const drawn = bars(histogram.map(({ count }) => count));
  return table(look, histogram, [
    {
      heading: 'Value',
      numeric: true,
      cell: ({ from, to }) => (from === to ? brief(from) : `${brief(from)} to ${brief(to)}`),
    },
    { heading: 'Rows', numeric: true, cell: ({ count }) => formatCount(count) },
    { heading: '', cell: (_bin, at) => drawn[at] },
  ]);
}

function spreadOf({ median, min, max }: Summary): string {
  return `median ${brief(median)}, from ${brief(min)} to ${brief(max)}`;
}

/** With no trailing zeros: 4, 3.5, 1.04, 0.000125, 2,698. */
export function brief(value: number): string {
  if (!Number.isFinite(value)) return formatNumber(value);
  return Math.abs(value) >= 100 ? formatCount(value) : String(Number(value.toPrecision(3)));
}
