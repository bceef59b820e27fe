import { basename } from 'node:path';
import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { findColumn } from '../columns/findColumn';
import { plainName } from '../columns/names';
import { ROLE_NAMES, type Roles } from '../columns/roleTypes';
import type { Notation } from '../columns/valueFormat';
import { quote, quoteAll } from '../findings/wording';
import type { Table } from '../tables/table';
import { parseNumber } from '../values/numbers';
import { TimeReader } from '../values/times';
import { dateNotation, numberNotation, refuseUnordered } from './columnNotation';
import { parseWhere, type Condition } from './where';

/** A condition whose `field` is the exact name of a column. */
export interface Filter extends Condition {
  on: 'ratings' | 'catalogue';
  /** Ids compare exactly, text in any case, and numbers and times by value. */
  compareAs: 'id' | 'text' | 'number' | 'time';
  /** How the column is written, unless it is the rating or the time, which the file's plan knows. */
  notation?: Partial<Notation>;
}

export const CATALOGUE_PREFIX = /^item\./i;

/** Finds each expression's column: in the ratings first, then in the catalogue. */
export function resolveFilters(
  spec: DataSpec,
  { table, roles }: { table: Table; roles: Roles },
  catalogue: Table | undefined,
): Filter[] {
  return (spec.where ?? []).map((expression) => {
    const condition = parseWhere(expression);
    const { field } = condition;
    const role = ROLE_NAMES.find((name) => name === plainName(field));
    const own = findColumn(table.columns, field) ?? (role && roles[role]) ?? undefined;
    if (own !== undefined) {
      const ownRole = ROLE_NAMES.find((name) => roles[name] === own);
      return { ...filterOn(table, own, ownRole, condition, spec), on: 'ratings' };
    }
    const columns = catalogue?.columns ?? [];
    const joined =
      findColumn(columns, field) ?? findColumn(columns, field.replace(CATALOGUE_PREFIX, ''));
    if (catalogue && joined !== undefined) {
      return { ...filterOn(catalogue, joined, undefined, condition, spec), on: 'catalogue' };
    }
    const has = ({ file, columns }: Table): string => `${basename(file)} has ${quoteAll(columns)}.`;
    const other = catalogue
      ? has(catalogue)
      : `For fields of items, name a catalogue with ${setting('data.items')}.`;
    throw new UserError(
      `${setting('data.where')}: there is no column ${quote(field)}. ${has(table)} ${other}`,
    );
  });
}

/** `subject` is what an error calls the filter. */
export function filterOn(
  table: Table,
  column: number,
  role: keyof Roles | undefined,
  condition: Condition,
  spec: DataSpec,
  subject = setting('data.where'),
): Omit<Filter, 'on'> {
  const compareAs = chooseComparison(condition, role, subject);
  const filter = { ...condition, field: table.columns[column], compareAs };
  if (compareAs === 'id' || compareAs === 'text' || role === 'rating' || role === 'time') {
    return filter;
  }
  if (isOrdering(condition)) refuseUnordered(table, column, compareAs, subject);
  const notationOf = compareAs === 'time' ? dateNotation : numberNotation;
  return { ...filter, notation: notationOf(table, column, spec) };
}

function isOrdering({ operator }: Condition): boolean {
  return /[<>]/.test(operator);
}

function chooseComparison(
  condition: Condition,
  role: keyof Roles | undefined,
  subject: string,
): Filter['compareAs'] {
  const { operator, value } = condition;
  if (operator.endsWith('contains')) return 'text';
  if ((role === 'user' || role === 'item') && !isOrdering(condition)) return 'id';
  const isTime = role === 'time';
  if (isTime && /^\d{4}$/.test(value)) {
    throw new UserError(
      `${subject}: write a whole date, such as ${value}-01-01, for ${quote(value)}.`,
    );
  }
  if (!Number.isNaN(parseNumber(value))) return isTime ? 'time' : 'number';
  if (!Number.isNaN(new TimeReader('month-first').parseDate(value))) return 'time';
  if (!isOrdering(condition)) return 'text';
  throw new UserError(`${subject}: ${operator} needs a number or a date, not ${quote(value)}.`);
}
