import { basename } from 'node:path';
import { UserError } from '../../protocol/errors';
import { quoteAll } from '../findings/wording';
import type { Table } from '../tables/table';
import { plainName } from './names';

/** The column that the user means by `name`: as written, in any case or spelling, or a position. */
export function findColumn(columns: string[], name: string): number | undefined {
  const plain = plainName(name);
  return [
    columns.indexOf(name),
    /^\d+$/.test(name) && Number(name) <= columns.length ? Number(name) - 1 : -1,
    plain === '' ? -1 : columns.findIndex((column) => plainName(column) === plain),
  ].find((column) => column >= 0);
}

/** Asks the user to name the columns. `problem` follows the file's name. */
export function columnsError({ file, columns }: Table, problem: string): UserError {
  const message = `${basename(file)} ${problem} Its columns are ${quoteAll(columns)}.`;
  return new UserError(message, 'ambiguous-columns', { file, columns });
}
