import { countKnownNames, namesAnId } from '../../columns/names';
import { isMissingMark, isNumber } from '../../values/numbers';
import { wantsSideTable, type TableOptions } from '../table';
import type { Trial } from './delimiter';

/** How far down a title, comments or export details may push the header. */
const MOST_ROWS_ABOVE = 50;

interface TableStart {
  /** Lines above the header, or above the first row. */
  skipLines: number;
  /** Null without a header. */
  names: string[] | null;
  /** Lines above the first row. */
  linesBeforeRows: number;
}

/** Finds where the table starts, and whether it starts with names. `header` settles the latter. */
export function findTableStart({ rows, width }: Trial, options: TableOptions): TableStart {
  const { header } = options;
  const top = rows.slice(0, MOST_ROWS_ABOVE).map(({ cells }) => cells);
  const numeric = numericColumns(rows.slice(rows.length >> 1), width);
  const isLabel = (cell = ''): boolean => !isNumber(cell) && !isMissingMark(cell);
  const isFull = (cells: string[]): boolean => cells.length >= width && !isComment(cells);
  const isData = (cells: string[]): boolean =>
    isFull(cells) &&
    (numeric.length > 0
      ? numeric.some((column) => isNumber(cells[column])) &&
        !numeric.some((column) => isLabel(cells[column]))
      : cells.filter(Boolean).length > 1);
  const isHeader = (cells: string[]): boolean =>
    cells.filter(Boolean).length >= Math.max(2, width - 2) &&
    (isPivotHeader(cells) ||
      (numeric.some((column) => isLabel(cells[column])) && !cells.some(isNumber)));

  let at = header === false ? -1 : findKnownNames(top, width);
  if (at < 0 && header !== false) {
    const firstData = top.findIndex((cells) => isData(cells) && !isPivotHeader(cells));
    at = top.slice(0, firstData < 0 ? 1 : firstData).findLastIndex(isHeader);
    if (at >= 0 && isComment(top[at])) at = -1;
  }
  if (at < 0 && wantsSideTable(options)) {
    // A table of attributes may be all text, and no name but that of its ids need be a known one.
    const first = top.findIndex((cells) => isFull(cells) && cells.filter(Boolean).length > 1);
    if (first >= 0 && namesIds(top[first])) at = first;
  }
  const hasHeader = rows.length > 0 && (header ?? at >= 0);
  // In a Matrix Market file, the first row gives the size of the matrix.
  const sizeRows = top.at(0)?.[0].startsWith('%%MatrixMarket') ? 1 : 0;
  if (at < 0) at = Math.max(0, top.findIndex(isFull)) + sizeRows;
  const skipLines = (rows.at(at)?.line ?? 1) - 1;
  if (!hasHeader) return { skipLines, names: null, linesBeforeRows: skipLines };

  const lineBreaks = top[at].join('').split('\n').length - 1;
  const names = withoutCommentMark(top[at], width);
  // R leaves the column of row names out of the header.
  const below = rows.slice(at + 1).map(({ cells }) => cells);
  const hasRowNames =
    names.length === width - 1 &&
    below.every((cells) => cells.length === width && cells[width - 1] !== '') &&
    new Set(below.map(([name]) => name)).size === below.length;
  if (hasRowNames) names.unshift('');
  return { skipLines, names, linesBeforeRows: skipLines + 1 + lineBreaks };
}

function namesIds(cells: string[]): boolean {
  const [first, ...others] = cells;
  const isNamed = countKnownNames([first, ...others.filter(namesAnId)]) > 0;
  return !cells.some(isNumber) && (isNamed || (namesAnId(first) && !/\d/.test(first)));
}

function isComment([first]: string[]): boolean {
  return /^(#( |$)|%|\/\/)/.test(first);
}

function withoutCommentMark([first, ...rest]: string[], width: number): string[] {
  if (first === '#' && rest.length === width) return rest;
  return [first.replace(/^[#%]\s*(?=\S)/, ''), ...rest];
}

/** The row with the most known column names, if it has two and no row of numbers is above it. */
function findKnownNames(top: string[][], width: number): number {
  const isNumbers = (cells: string[]): boolean => cells.length >= width && cells.every(isNumber);
  const end = top.findIndex(isNumbers);
  const counts = top
    .slice(0, end < 0 ? undefined : end)
    .map((cells) =>
      cells.length < width - 1 || cells.some(isNumber) ? 0 : countKnownNames(cells),
    );
  const most = Math.max(...counts, 2);
  return counts.indexOf(most);
}

/** Item ids as names, after a corner cell (`userId,101,102`), or pandas's default `0,1,2,3`. */
function isPivotHeader([corner, ...names]: string[]): boolean {
  if (names.length < 3 || names.includes('') || new Set(names).size < names.length) return false;
  const counts = (from: number): boolean => names.every((name, at) => name === String(at + from));
  if (corner === '0') return counts(1);
  if (corner === '') return names.length > 4 || counts(0) || counts(1);
  return countKnownNames([corner]) > 0;
}

function numericColumns(rows: Trial['rows'], width: number): number[] {
  const last = rows.slice(-20);
  return Array.from({ length: width }, (_, column) => column).filter((column) => {
    const filled = last
      .map(({ cells }) => cells[column] ?? '')
      .filter((cell) => !isMissingMark(cell));
    return filled.filter(isNumber).length > filled.length * 0.7;
  });
}
