// A filter may compare any column, and each can write its numbers and dates in a way of its own.
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { ColumnProfile } from '../columns/profile';
import { commaError, numbersAmongTimes, type Notation } from '../columns/valueFormat';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import type { Table } from '../tables/table';
import { detectDecimalMark } from '../values/numbers';
import { TimeReader } from '../values/times';

export function numberNotation(table: Table, column: number, spec: DataSpec): Partial<Notation> {
  const decimal = spec.decimal ?? detectDecimalMark(new ColumnProfile(table, column).texts);
  if (typeof decimal !== 'string') throw commaError(table, decimal.ambiguous);
  return { decimal, typing: undefined };
}

export function dateNotation(table: Table, column: number, spec: DataSpec): Partial<Notation> {
  const { texts, numbers } = new ColumnProfile(table, column);
  const reader = new TimeReader('month-first');
  for (const text of texts) reader.parseDate(text);
  const dateOrder = reader.provenOrder ?? spec.dateOrder;
  if (!dateOrder && reader.evidence.either > 0) {
    const fault = `has dates like 01/02/2024 in ${quote(table.columns[column])}, which could be read either way. Settle it with ${setting('data.dateOrder', 'day-first')} or ${setting('data.dateOrder', 'month-first')}.`;
    throw fileError(table.file, fault);
  }
  return { dateOrder: dateOrder ?? 'month-first', ...numbersAmongTimes({ texts, numbers }) };
}

/** No row could pass an ordering of such a column, and the cause would not show. */
export function refuseUnordered(
  table: Table,
  column: number,
  kind: 'number' | 'time',
  subject: string,
): void {
  const { texts, numbers } = new ColumnProfile(table, column);
  const readers = [new TimeReader('month-first'), new TimeReader('day-first')];
  const isDate = (text: string): boolean =>
    readers.some((reader) => !Number.isNaN(reader.parseDate(text)));
  if (texts.length === 0 || numbers.length > 0 || (kind === 'time' && texts.some(isDate))) return;
  const fault = `has values such as ${quote(texts[0])} in ${quote(table.columns[column])}, which ${subject.replace(/^The /, 'the ')} cannot compare with a ${kind === 'time' ? 'date' : 'number'}.`;
  throw fileError(table.file, fault);
}
