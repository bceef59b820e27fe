// Decides how Spark is to read the data, by letting the local reader look at the head of each table.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Notation } from '../../data/columns/valueFormat';
import type { Filter } from '../../data/filters/resolveFilters';
import { sniffFile, type SniffedTable } from '../../data/sniff';
import { openTable } from '../../data/tables/openTable';
import { parseNumber } from '../../data/values/numbers';
import { TimeReader } from '../../data/values/times';
import type { Reading } from '../../protocol/datasetReport';
import { UserError } from '../../protocol/errors';
import type { DataSpec, Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import { isUri } from '../../protocol/locations';
import { setting } from '../../protocol/mentions';
import { isInTime, needsTimes } from '../../protocol/splits';
import {
  dataRules,
  detailsQuery,
  type DataHeads,
  type DataRules,
  type Query,
} from '../../spark/dataRules';
import type { TableHead } from '../../spark/tableReader';
import { saysAnything } from '../serving/resolveRules';
import { withSparkObjective } from './objective';

/** A local file that shows what the table at `location` is like. */
export interface Glimpse {
  location: string;
  file: string;
  isOneFile: boolean;
  /** Whether the file only stands in for a Parquet table. */
  isParquet?: boolean;
}

export interface SparkPlan {
  /** With Spark's objective. */
  experiment: Experiment;
  rules: DataRules;
  reading: Reading;
  /** A catalogue that this machine can read, or else how Spark finds titles and categories. */
  localCatalogue: string | null;
  details: Query | null;
  findings: Finding[];
}

export function hasRemoteData({ data, split }: Experiment): boolean {
  return [data.file, data.items, split.testFile].some((location) => location && isUri(location));
}

export async function planForSpark(
  experiment: Experiment,
  job: Job,
  glimpseUri: (uri: string) => Promise<Glimpse> = refuseUri,
): Promise<SparkPlan> {
  const { data, split } = experiment;
  if (saysAnything(experiment.rules)) {
    throw new UserError(
      'Spark cannot score lists under rules. Train without them, and give them when you ask the model for lists.',
    );
  }
  const glimpse = (location: string): Promise<Glimpse> =>
    isUri(location) ? glimpseUri(location) : glimpseLocal(location);
  const ratings = await glimpse(data.file);
  const test = split.testFile === undefined ? undefined : await glimpse(split.testFile);
  const items =
    data.items === undefined || data.items === 'none' ? undefined : await glimpse(data.items);
  const spec = { ...data, file: ratings.file, items: items?.file ?? data.items, users: 'none' };
  const sniffed = await sniffFile(spec, job, test?.file);
  refuseUnreadable(sniffed, experiment);

  const heads: DataHeads = {
    ...sniffed,
    ratings: await headOf(sniffed, ratings, data),
    test: sniffed.test && (await headOf(sniffed.test, test, data)),
    catalogue: sniffed.catalogue && (await headOf(sniffed.catalogue, items, {})),
    filters: sniffed.filters.map((filter) => withParsedValue(filter, sniffed.dialect)),
  };
  const { catalogue } = heads;
  const isCatalogueLocal = catalogue?.location === catalogue?.file;
  const ownDetails = (): Query | null => detailsQuery(heads.ratings, sniffed.itemCol);
  const { reading } = sniffed;
  return {
    experiment: withSparkObjective(experiment, reading.feedback),
    rules: dataRules(heads, experiment),
    reading: {
      ...reading,
      ...(ratings.isParquet && { format: 'parquet', description: 'Parquet' }),
      catalogue: catalogue && {
        file: catalogue.location,
        columns: catalogue.columns,
        matchedItems: 0,
      },
      users: null,
    },
    localCatalogue: catalogue && isCatalogueLocal ? catalogue.file : null,
    details: !catalogue
      ? ownDetails()
      : isCatalogueLocal
        ? null
        : detailsQuery(catalogue, catalogue.idCol),
    findings: [...sniffed.findings, ...unusedFeatures(data)],
  };
}

function unusedFeatures({ users = 'none', keepFeatures = [] }: Experiment['data']): Finding[] {
  if (users === 'none' && keepFeatures.length === 0) return [];
  const message = `Spark's ALS learns from the ratings alone, so ${setting(users === 'none' ? 'data.keepFeatures' : 'data.users')} has no effect.`;
  return [{ code: 'spark-no-features', severity: 'warning', message }];
}

function withParsedValue(
  { compareAs, value, ...filter }: Filter,
  notation: Notation,
): DataHeads['filters'][number] {
  if (compareAs === 'id' || compareAs === 'text') return { ...filter, compareAs, value };
  const { dateOrder, serialDates } = { ...notation, ...filter.notation };
  const times = new TimeReader(dateOrder, serialDates);
  return {
    ...filter,
    compareAs,
    value: compareAs === 'time' ? times.parse(value) : parseNumber(value),
  };
}

function refuseUri(uri: string): never {
  throw new UserError(
    `The columns of ${uri} cannot be seen from here. Use a local sample of it, and then change the path in the script.`,
  );
}

function refuseUnreadable(
  sniffed: Awaited<ReturnType<typeof sniffFile>>,
  { split }: Experiment,
): void {
  const {
    reading: { layout, timeCol },
    localOnly,
  } = sniffed;
  for (const { what, remedy } of localOnly) {
    throw new UserError(`Spark cannot read ${what}. ${remedy}, or use the local back end.`);
  }
  if (layout === 'wide') {
    throw new UserError(
      'Spark needs one row a rating, and this is a user-by-item table. Use the local back end.',
    );
  }
  const method = methodNeedingTimes(split);
  if (timeCol === null && method) throw needsTimes(method);
}

export function methodNeedingTimes({
  method,
  cutoff,
  validation,
}: Experiment['split']): string | undefined {
  const asked = method === 'auto' && cutoff !== undefined ? 'time' : method;
  return [asked, validation].find(isInTime);
}

/** A folder is judged by its first part. The reader opens Parquet folders itself. */
async function glimpseLocal(location: string): Promise<Glimpse> {
  const stats = await stat(location).catch(() => null);
  if (!stats?.isDirectory()) return { location, file: location, isOneFile: true };
  const [first] = (await readdir(location)).filter((name) => !/^[._]/.test(name)).sort();
  if (first === undefined) throw new UserError(`${location} is an empty folder.`);
  const file = first.endsWith('.parquet')
    ? location
    : (await glimpseLocal(join(location, first))).file;
  return { location, file, isOneFile: false };
}

/** A catalogue that was found beside the ratings has no glimpse. */
async function headOf<Table extends SniffedTable>(
  table: Table,
  glimpse: Glimpse | undefined,
  options: Partial<DataSpec>,
): Promise<Table & TableHead> {
  return {
    ...table,
    location: glimpse?.location ?? table.file,
    isOneFile: glimpse?.isOneFile ?? true,
    format: glimpse?.isParquet ? 'parquet' : table.format,
    sample: (await openTable(table.file, options)).sample,
  };
}
