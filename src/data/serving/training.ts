// What a model remembers of how its own file was read. Later rows are read alike, where that fits.
import type { Feedback, Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import type { RowsFile } from '../../protocol/inspection';
import { setting } from '../../protocol/mentions';
import { columnsError, findColumn } from '../columns/findColumn';
import { columnsNamed, plainName } from '../columns/names';
import type { Roles } from '../columns/roleTypes';
import { quote } from '../findings/wording';
import { openRatings, openTestRatings } from '../layouts/openRatings';
import type { Table } from '../tables/table';

export interface Training {
  /** A model that was imported from Spark has neither of these. */
  spec?: DataSpec;
  reading?: Reading;
  feedback: Feedback;
  highestValue: number;
}

const hadHeader = ({ columns }: Reading): boolean =>
  columns.some((name, at) => name !== String(at + 1));

/** A few rows are often too few to show their header or layout, so the model's file tells. */
export async function openLikeTraining(given: RowsFile, { reading }: Training): Promise<Table> {
  const open = (spec: RowsFile): Promise<Table> =>
    (spec.table ?? spec.layout) === undefined
      ? openTestRatings(spec.file, spec, reading?.layout ?? 'long')
      : openRatings(spec.file, spec);
  const table = await open(given);
  if (table.dialect.header || given.header !== undefined) return table;
  const trained = reading && hadHeader(reading) ? reading : undefined;
  const names = [given.userCol ?? trained?.userCol, given.itemCol ?? trained?.itemCol];
  const first = table.sample[0].map(plainName);
  const isName = (name = ''): boolean => /\D/.test(name) && first.includes(plainName(name));
  return names.every(isName) ? open({ ...given, header: true }) : table;
}

/** Whether the table has the very columns of the model's file, by name or else by their number. */
export function isAlike({ columns, dialect }: Table, { reading }: Training): boolean {
  if (reading?.layout !== 'long' || columns.length !== reading.columns.length) return false;
  return !dialect.header || columns.every((name, at) => name === reading.columns[at]);
}

/** The column that the user names for a role, or else the one that had it in the model's file. */
export function columnFor(
  role: keyof Roles,
  table: Table,
  given: RowsFile,
  training: Training,
): number | undefined {
  const { reading } = training;
  const [asked, trained] = [given[`${role}Col`], reading?.[`${role}Col`]];
  if (asked !== undefined) {
    const column = findColumn(table.columns, asked);
    if (column !== undefined) return column;
    const problem = `has no column ${quote(asked)}, which ${setting(`data.${role}Col`)} names.`;
    throw columnsError(table, problem);
  }
  if (!reading || !trained) return undefined;
  if (isAlike(table, training)) return findColumn(reading.columns, trained);
  return table.dialect.header && hadHeader(reading)
    ? findColumn(table.columns, trained)
    : undefined;
}

/** Content says little in a few rows, so the ids are found by their names or their places alone. */
export function idColumns(
  table: Table,
  given: RowsFile,
  training: Training,
): Pick<Roles, 'user' | 'item'> {
  const { columns, dialect } = table;
  const find = (role: 'user' | 'item', taken?: number): number | undefined =>
    columnFor(role, table, given, training) ??
    columnsNamed(columns, role).find((column) => column !== taken);
  let user = find('user', columnFor('item', table, given, training));
  let item = find('item', user);
  if (columns.length === 2 || (columns.length > 2 && !dialect.header)) {
    user ??= item === 0 ? 1 : 0;
    item ??= user === 0 ? 1 : 0;
  }
  if (user !== undefined && item !== undefined && user !== item) return { user, item };
  const problem = `needs a column of users and another of items. Name them with ${setting('data.userCol')} and ${setting('data.itemCol')}.`;
  throw columnsError(table, problem);
}
