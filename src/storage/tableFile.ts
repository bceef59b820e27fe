import { extname } from 'node:path';
import Papa from 'papaparse';
import type { Job } from '../protocol/job';
import { writeAtomically } from './atomicWrite';

type Row = (string | number | null)[];

interface TableFormat {
  start: string;
  encode(rows: Row[], isFirst: boolean): string;
  end: string;
}

/** Text that a spreadsheet would run. A plain negative number, such as the id "-5", is harmless. */
const FORMULA = /^(?!-\d+(\.\d+)?$)(\s*[=+\-@]|[\t\r])/;

/** Streams a table to JSON, if `path` ends in `.json`, or else to CSV. Returns the row count. */
export async function writeTable(
  path: string,
  columns: string[],
  batches: AsyncIterable<Row[]> | Iterable<Row[]>,
  job: Job = {},
): Promise<number> {
  const format = extname(path).toLowerCase() === '.json' ? jsonFormat(columns) : csvFormat(columns);
  let rowCount = 0;
  async function* content(): AsyncGenerator<string> {
    yield format.start;
    for await (const rows of batches) {
      if (rows.length > 0) yield format.encode(rows, rowCount === 0);
      rowCount += rows.length;
    }
    yield format.end;
  }
  await writeAtomically(path, content(), job);
  return rowCount;
}

function csvFormat(columns: string[]): TableFormat {
  const encode = (rows: Row[]): string =>
    `${Papa.unparse(rows, { escapeFormulae: FORMULA, newline: '\n' })}\n`;
  return { start: encode([columns]), encode, end: '' };
}

/** An array of objects, one a line. Written as text, so a column may be called `__proto__`. */
function jsonFormat(columns: string[]): TableFormat {
  const keys = columns.map((column) => JSON.stringify(column));
  const lineOf = (row: Row): string =>
    `\n{${keys.map((key, at) => `${key}:${JSON.stringify(row[at] ?? null)}`).join()}}`;
  return {
    start: '[',
    encode: (rows, isFirst) => (isFirst ? '' : ',') + rows.map(lineOf).join(),
    end: '\n]\n',
  };
}
