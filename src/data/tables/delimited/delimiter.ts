import { UserError } from '../../../protocol/errors';
import { setting } from '../../../protocol/mentions';
import { countKnownNames } from '../../columns/names';
import type { TextFile } from '../../files/textFile';
import { isNumber } from '../../values/numbers';
import { DelimitedSplitter } from './delimitedSplitter';

/** In order of preference: the earlier ones are less likely to occur inside a field. */
const DELIMITER_NAMES = new Map([
  ['::', '"::"'],
  ['\t', 'tab'],
  [';', 'semicolon'],
  [',', 'comma'],
  ['|', 'pipe'],
  [' ', 'space'],
]);
export const DELIMITERS = [...DELIMITER_NAMES.keys()];
const TRIAL_ROWS = 100;

/** The top of a file as one delimiter splits it. */
export interface Trial {
  delimiter: string;
  rows: { line: number; cells: string[] }[];
  /** The most usual number of cells. */
  width: number;
}

export function describeDelimiter(delimiter: string): string {
  return `${DELIMITER_NAMES.get(delimiter) ?? `"${delimiter}"`}-separated`;
}

/** Splits the top of the file with each delimiter in turn, and keeps the most table-like result. */
export function chooseDelimiter(text: TextFile, named: string | undefined): Trial {
  if (named !== undefined) return tryDelimiter(text, delimiterNamed(named));
  const declared = /^"?sep=([^\r\n"])"?[\r\n]/i.exec(text.head.toString('utf8', 0, 16));
  if (declared) return tryDelimiter(text, declared[1]);
  const trials = DELIMITERS.filter(
    (delimiter) => delimiter === ',' || text.head.includes(delimiter),
  ).map((delimiter) => tryDelimiter(text, delimiter));
  const scores = trials.map(score);
  return trials[scores.indexOf(Math.max(...scores))];
}

function delimiterNamed(name: string): string {
  if (/["\r\n]/.test(name))
    throw new UserError(`${setting('data.delimiter')} cannot hold a quote or a line end.`);
  if (name === '\\t') return '\t';
  return [...DELIMITER_NAMES].find(([, word]) => word === name.toLowerCase())?.[0] ?? name;
}

export function tryDelimiter(
  { source, head, complete }: TextFile,
  delimiter: string,
  rowLimit = TRIAL_ROWS,
): Trial {
  const rows: Trial['rows'] = [];
  const splitter = new DelimitedSplitter(source.path, { delimiter, rowLimit }, (row) =>
    rows.push({ line: row.line, cells: row.texts() }),
  );
  try {
    splitter.split(Buffer.from(head), complete);
  } catch (error) {
    // The wrong delimiter can make good quotes look bad. With the right one, reading reports it.
    if (!(error instanceof UserError)) throw error;
  }
  const votes = new Map<number, number>();
  let width = 1;
  for (const { cells } of rows) {
    if (cells.length === 1) continue;
    const count = (votes.get(cells.length) ?? 0) + 1;
    votes.set(cells.length, count);
    if (count >= (votes.get(width) ?? 0)) width = cells.length;
  }
  return { delimiter, rows, width };
}

/** Rows of one width count most; then cells that are whole numbers, and names that are known. */
function score({ delimiter, rows, width }: Trial): number {
  if (width === 1) return 0;
  const regular = rows.filter(({ cells }) => cells.length === width);
  const cells = regular.slice(-10).flatMap((row) => row.cells);
  const numbers = cells.filter(isNumber).length / cells.length;
  const hasNames = rows.slice(0, 10).some((row) => countKnownNames(row.cells) >= 2);
  const merit = regular.length / rows.length + 0.3 * numbers + (hasNames ? 0.5 : 0);
  // Where every value has a decimal comma, commas split the lines as evenly as the true delimiter.
  const splitsNumbers = ({ cells }: Trial['rows'][number]): boolean =>
    /[;\t|]-?\d+$/.test(cells[0]) && /^\d+(?:$|[;\t|])/.test(cells[1]);
  if (delimiter === ',' && regular.every(splitsNumbers)) return merit / 2;
  // Titles and dates hold spaces too, so spaces win only where nothing else comes close.
  return delimiter === ' ' ? merit / 2 : merit;
}
