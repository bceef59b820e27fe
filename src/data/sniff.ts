import type { Dialect } from '../core/dialect';
import type { MergeRule } from '../core/events';
import type { Reading } from '../protocol/datasetReport';
import type { DataSpec } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { Job } from '../protocol/job';
import type { CataloguePlan } from './catalogue/cataloguePlan';
import type { Notation } from './columns/valueFormat';
import type { Filter } from './filters/resolveFilters';
import { planData } from './plan/dataPlan';
import { findLocalForm, findLocalOnly, type LocalOnly } from './plan/localOnly';
import { planTestRatings, type RatingsPlan } from './plan/ratingsPlan';
import type { Table } from './tables/table';

export interface SniffedTable {
  file: string;
  format: Reading['format'];
  dialect: Dialect;
  /** In order. Nested fields are named by path, and columns with no name by position from 1. */
  columns: string[];
}

interface SniffedRatings extends SniffedTable {
  dialect: Dialect & Notation;
  /** For a long table. Rating and time are null where there is no such column. */
  userCol: string;
  itemCol: string;
  ratingCol: string | null;
  timeCol: string | null;
  /** In a column of numeric ids, the likes of "NA" and "Total" count as missing. */
  numericIds: { user: boolean; item: boolean };
  /** Titles and categories in the ratings file itself. */
  titleCol: string | null;
  categoryCol: string | null;
}

interface SniffedCatalogue extends SniffedTable {
  idCol: string;
  titleCol: string | null;
  categoryCol: string | null;
}

/** How `loadDataset` would read the files, as plain data, for another back end to do the same. */
interface Sniffed extends SniffedRatings {
  /** `catalogue.matchedItems` is 0, since only the heads were read. */
  reading: Reading;
  test: SniffedRatings | null;
  catalogue: SniffedCatalogue | null;
  /** The file of the user table, which no other back end reads. */
  usersFile: string | null;
  filters: Filter[];
  mergeRule: MergeRule;
  /** After merging, values from this one up become 1 and the rest are left out. */
  binarizeFrom: number | null;
  /** What the files need that this description cannot pass on. */
  localOnly: LocalOnly[];
  findings: Finding[];
}

/** Settles how a file is to be read, from its head alone. */
export async function sniffFile(spec: DataSpec, job: Job, testFile?: string): Promise<Sniffed> {
  const plan = await planData(spec, job);
  const { ratings } = plan;
  const catalogue = plan.catalogue && describeCatalogue(plan.catalogue);
  const test = testFile ? await planTestRatings(testFile, spec, ratings) : null;
  return {
    ...describeRatings(ratings),
    reading: {
      ...plan.reading,
      catalogue: catalogue && { file: catalogue.file, columns: catalogue.columns, matchedItems: 0 },
    },
    test: test && describeRatings(test),
    catalogue,
    usersFile: plan.users?.table.file ?? null,
    filters: [...ratings.filters, ...plan.catalogueFilters],
    mergeRule: ratings.mergeRule,
    binarizeFrom: ratings.binarizeFrom,
    localOnly: [
      ...[ratings, test].flatMap((part) => (part ? findLocalOnly(part, spec) : [])),
      // Another back end reads a catalogue itself only to filter on it.
      ...(plan.catalogue && plan.catalogueFilters.length > 0
        ? findLocalForm(plan.catalogue.table)
        : []),
    ],
    findings: plan.findings,
  };
}

function describeTable({ file, format, dialect, columns }: Table): SniffedTable {
  return { file, format, dialect, columns };
}

function nameOf({ columns }: Table, column: number | null): string | null {
  return column === null ? null : columns[column];
}

function describeRatings(plan: RatingsPlan): SniffedRatings {
  const { original, table, roles, format, detailColumns } = plan;
  return {
    ...describeTable(original),
    dialect: {
      ...original.dialect,
      decimal: format.decimal,
      dateOrder: format.dateOrder,
      serialDates: format.serialDates,
    },
    userCol: table.columns[roles.user],
    itemCol: table.columns[roles.item],
    ratingCol: nameOf(table, roles.rating),
    timeCol: nameOf(table, roles.time),
    numericIds: plan.numericIds,
    titleCol: nameOf(table, detailColumns.title),
    categoryCol: nameOf(table, detailColumns.categories),
  };
}

function describeCatalogue({ table, id, details }: CataloguePlan): SniffedCatalogue {
  return {
    ...describeTable(table),
    idCol: table.columns[id],
    titleCol: nameOf(table, details.title),
    categoryCol: nameOf(table, details.categories),
  };
}
