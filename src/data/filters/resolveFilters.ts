import { basename } from 'node:path';
import { UserError } from '../../protocol/errors';
import { findColumn } from '../columns/findColumn';
import { plainName } from '../columns/names';
import { ROLE_NAMES, type Roles } from '../columns/roleTypes';
import { quote, quoteAll } from '../findings/wording';
import type { Table } from '../tables/table';
import { parseNumber } from '../values/numbers';
import { TimeReader } from '../values/times';
import { parseWhere, type Condition } from './where';

/** A condition whose `field` is the exact name of a column. */
export interface Filter extends Condition {
  on: 'ratings' | 'catalogue';
  /** Ids compare exactly, text in any case, and numbers and times by value. */
  compareAs: 'id' | 'text' | 'number' | 'time';
}

const CATALOGUE_PREFIX = /^item\./i;

/** Finds each expression's column: in the ratings first, then in the catalogue. */
export function resolveFilters(
  expressions: string[],
  { table, roles }: { table: Table; roles: Roles },
  catalogue: Table | undefined,
): Filter[] {
  return expressions.map(parseWhere).map((condition) => {
    const { field } = condition;
    const role = ROLE_NAMES.find((name) => name === plainName(field));
    const own = findColumn(table.columns, field) ?? (role && roles[role]) ?? undefined;
    if (own !== undefined) {
      const isId = own === roles.user || own === roles.item;
      const compareAs = chooseComparison(condition, isId, own === roles.time);
      return { ...condition, field: table.columns[own], on: 'ratings', compareAs };
    }
    const columns = catalogue?.columns ?? [];
    const joined =
      findColumn(columns, field) ?? findColumn(columns, field.replace(CATALOGUE_PREFIX, ''));
    if (joined !== undefined) {
      const compareAs = chooseComparison(condition, false, false);
      return { ...condition, field: columns[joined], on: 'catalogue', compareAs };
    }
    const has = ({ file, columns }: Table): string => `${basename(file)} has ${quoteAll(columns)}.`;
    const other = catalogue
      ? has(catalogue)
      : 'For fields of items, name a catalogue with --items.';
    throw new UserError(`--where: there is no column ${quote(field)}. ${has(table)} ${other}`);
  });
}

function chooseComparison(
  { operator, value }: Condition,
  isId: boolean,
  isTime: boolean,
): Filter['compareAs'] {
  if (operator.endsWith('contains')) return 'text';
  const isOrdering = /[<>]/.test(operator);
  if (isId && !isOrdering) return 'id';
  if (isTime && /^\d{4}$/.test(value)) {
    throw new UserError(
      `--where: write a whole date, such as ${value}-01-01, for ${quote(value)}.`,
    );
  }
  if (!Number.isNaN(parseNumber(value))) return isTime ? 'time' : 'number';
  if (!Number.isNaN(new TimeReader('month-first').parseDate(value))) return 'time';
  if (!isOrdering) return 'text';
  throw new UserError(`--where: ${operator} needs a number or a date, not ${quote(value)}.`);
}
