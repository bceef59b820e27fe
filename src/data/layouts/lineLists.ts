// Lines of differing lengths: a user followed by their items, or one basket a line.
import { setting } from '../../protocol/mentions';
import { countKnownNames, rankName } from '../columns/names';
import { fileError } from '../files/sourceFile';
import type { TextFile } from '../files/textFile';
import { DELIMITERS, tryDelimiter, type Trial } from '../tables/delimited/delimiter';
import { Row } from '../tables/row';
import type { RowVisitor, Table, TableOptions } from '../tables/table';
import { asLayout, tableOfLines, unpadded } from './layoutTable';
import { namesAList } from './listCells';
import {
  areIdsNotRatings,
  areLists,
  isCode,
  judgeFirstCells,
  RATED_ITEM,
  shareOf,
  startsWithCount,
  withoutStrayGaps,
} from './listEvidence';

type Line = Trial['rows'][number];

interface LineForm {
  /** What the first cell is. With 'label', it is a user and a colon, and perhaps the first item. */
  first: 'user' | 'label' | 'count' | 'item';
  isRated: boolean;
}

const JUDGED_LINES = 500;
const MOST_LINES_ABOVE = 10;
const LABEL = /^([^:]+):(?:\s+(.*))?$/;
const NO_ITEM = /^(?:NaN|nan|NA|None|null|NULL)$/;
const SUMMARY = /^(?:grand )?totals?:?$/i;

/** Null unless each line lists items, each in a cell of its own. */
export function findLineLists(text: TextFile, trial: Trial, options: TableOptions): Table | null {
  const { layout } = options;
  if (layout && layout !== 'lists' && layout !== 'baskets') return null;
  const isNumbered = trial.rows.slice(0, MOST_LINES_ABOVE).some(({ cells }) => numbersItems(cells));
  if (
    !layout &&
    !isNumbered &&
    isRegular(trial.rows.map(({ cells }) => cells)) &&
    trial.delimiter !== ' '
  )
    return null;

  const delimiter = options.delimiter === undefined ? listDelimiter(text, trial) : trial.delimiter;
  const all = tryDelimiter(text, delimiter, JUDGED_LINES).rows;
  const { start, header } = findStart(all, options.header);
  const rows = all.slice(start);
  const lines = withoutStrayGaps(
    rows
      .map(({ cells }) => itemCells(cells))
      .filter((cells) => cells.length > 0 && !SUMMARY.test(cells[0])),
  );
  if (lines.length === 0) return null;
  if (layout !== 'baskets' && mayHoldListCells(header, lines)) return null;
  if (!layout && !showsLists(header, lines, delimiter)) return null;

  const kind = layout ?? kindOf(header, lines);
  if (!kind) {
    const fault = `lists items on each line, but does not show whether each line starts with a user. If so, use ${setting('data.layout', 'lists')}, and if not, ${setting('data.layout', 'baskets')}.`;
    throw fileError(text.source.path, fault);
  }
  const form = formOf(kind, lines);
  const table = tableOfLines(text, {
    delimiter,
    linesAbove: rows[0].line - 1,
    hasHeader: header !== null,
    columns: form.isRated ? ['user', 'item', 'rating'] : ['user', 'item'],
    expand: (visit) => expandLines(form, rows[0].line - 1, visit),
  });
  return asLayout(table, kind, kind === 'lists' ? 'baskets' : 'lists', options);
}

/** Such a file is opened as a table, and its lists are spread out afterwards. */
function mayHoldListCells(header: string[] | null, lines: string[][]): boolean {
  if (!header)
    return isRegular(lines) && lines.some((cells) => /[ ,;|[]/.test(cells.slice(1).join('')));
  const fits = lines.every(({ length }) => length <= header.length);
  return fits && !numbersItems(header) && countKnownNames(header) > 0;
}

function showsLists(header: string[] | null, lines: string[][], delimiter: string): boolean {
  if (header && numbersItems(header)) return areIdsNotRatings(lines);
  return (!header || isListHeader(header)) && areLists(lines, delimiter);
}

function areLabelled(lines: string[][]): boolean {
  return lines.every(([first]) => LABEL.test(first));
}

function kindOf(header: string[] | null, lines: string[][]): 'lists' | 'baskets' | null {
  if (header && rankName(header[0], 'user') < Infinity) return 'lists';
  if (header && numbersItems(header)) return namesAnItem(header[0]) ? 'baskets' : 'lists';
  return areLabelled(lines) ? 'lists' : judgeFirstCells(lines);
}

function formOf(kind: 'lists' | 'baskets', lines: string[][]): LineForm {
  const items = lines.flatMap((cells) => cells.slice(1));
  const isRated = shareOf(items, (cell) => RATED_ITEM.test(cell)) > 0.95;
  if (kind === 'lists') return { first: areLabelled(lines) ? 'label' : 'user', isRated };
  return { first: startsWithCount(lines) ? 'count' : 'item', isRated };
}

function expandLines(
  { first, isRated }: LineForm,
  linesAbove: number,
  visit: RowVisitor,
): RowVisitor {
  const long = new Row();
  const add = (item: string): void => {
    if (item === '' || NO_ITEM.test(item)) return;
    // The user stays in the first cell.
    long.width = 1;
    const pair = isRated ? RATED_ITEM.exec(item) : null;
    long.pushText(pair?.[1] ?? item);
    if (isRated) long.pushText(pair?.[2] ?? '');
    visit(long);
  };
  return (row) => {
    const lead = row.text(0);
    if (/^#( |$)/.test(lead)) return;
    const label = first === 'label' ? LABEL.exec(lead) : null;
    const user =
      first === 'user' || first === 'label' ? (label?.[1] ?? lead) : String(row.line - linesAbove);
    if (SUMMARY.test(lead))
      return visit(long.fill(isRated ? ['', '', ''] : ['', ''], row.line, 'a row of totals'));
    long.fill([user], row.line);
    add(first === 'item' ? lead : (label?.[2] ?? ''));
    for (let column = 1; column < row.width; column++)
      if (!row.isEmpty(column)) add(row.text(column));
  };
}

function itemCells(cells: string[]): string[] {
  return /^#( |$)/.test(cells[0])
    ? []
    : unpadded(cells.map((cell) => (NO_ITEM.test(cell) ? '' : cell)));
}

function isRegular(lines: string[][]): boolean {
  const widths = lines
    .map((cells) => itemCells(cells).filter(Boolean).length)
    .sort((a, b) => a - b);
  const usual = widths[widths.length >> 1];
  return shareOf(widths, (width) => width === usual) > 0.8;
}

/** Lines of no one width give the usual choice nothing to go by, and names hold spaces. */
function listDelimiter(text: TextFile, trial: Trial): string {
  const lines = text.head
    .toString('utf8', 0, 1 << 16)
    .split(/[\r\n]+/, JUDGED_LINES)
    .filter(Boolean);
  if (/^"?sep=/i.test(lines.at(0) ?? '')) return trial.delimiter;
  return (
    DELIMITERS.find((delimiter) => shareOf(lines, (line) => line.includes(delimiter)) > 0.25) ??
    trial.delimiter
  );
}

function namesAnItem(name: string): boolean {
  return namesAList(name) || rankName(name.replace(/\d+$/, ''), 'item') < Infinity;
}

/** As in `user,item1,item2,item3`. */
function numbersItems(cells: string[]): boolean {
  const names = unpadded(cells).slice(1);
  const numberOf = (name: string): number => Number(/\d+$/.exec(name)?.[0]);
  const counts = names.every((name, at) => numberOf(name) === numberOf(names[0]) + at);
  const isLead = numberOf(names[0] ?? '') === 2 ? numberOf(cells[0]) === 1 : !/\d/.test(cells[0]);
  return (
    names.length >= 2 &&
    counts &&
    numberOf(names[0]) <= 2 &&
    isLead &&
    cells[0] !== '' &&
    names.every(namesAnItem)
  );
}

function isListHeader(cells: string[]): boolean {
  const names = unpadded(cells);
  return (
    numbersItems(names) ||
    (names.length <= 2 && !/\d/.test(names[0]) && namesAnItem(names.at(-1) ?? '')) ||
    countsColumns(names)
  );
}

/** pandas's names for columns that have none. */
function countsColumns(cells: string[]): boolean {
  return cells.length > 2 && cells.every((cell, at) => cell === String(at));
}

/** Passes over titles and a header, which a list of items has no columns to show up. */
function findStart(
  rows: Line[],
  hasHeader: boolean | undefined,
): { start: number; header: string[] | null } {
  const top = rows.slice(0, MOST_LINES_ABOVE);
  const later = rows.slice(rows.length >> 1).flatMap(({ cells }) => itemCells(cells));
  const seen = new Set(later);
  const areCodes = shareOf(later, isCode) > 0.9;
  const isPadded = rows.some(({ cells }) => cells.at(-1) === '');
  const isHeader = ({ cells }: Line, at: number): boolean =>
    countsColumns(cells)
      ? at === 0 && isPadded && rows.every((row) => row.cells.length === cells.length)
      : !cells.some((cell) => seen.has(cell)) &&
        (isListHeader(cells) || countKnownNames(cells) >= 2);
  const headerAt = hasHeader === false ? -1 : Math.max(top.findIndex(isHeader), hasHeader ? 0 : -1);
  const header = headerAt >= 0 && rows.length > 0 ? unpadded(rows[headerAt].cells) : null;
  const below = top.slice(headerAt + 1);
  const isStrange = ({ cells }: Line): boolean => {
    const own = itemCells(cells);
    if (!areCodes) return !own.some((cell) => seen.has(cell));
    // The first cell may be a user's name, and a title may end in a year.
    const items = own.length > 1 ? own.slice(1) : own;
    return !LABEL.test(own.at(0) ?? '') && shareOf(items, isCode) <= 0.5;
  };
  const strange = below.slice(
    0,
    Math.max(
      0,
      below.findIndex((row) => !isStrange(row)),
    ),
  );
  // Among names, a title shows only by the empty line below it.
  const isSetOff = (row: Line, at: number): boolean =>
    below[at + 1].line > row.line + 1 || /^sep=/i.test(row.cells[0]);
  const titles = areCodes ? strange.length : strange.findLastIndex(isSetOff) + 1;
  return { start: headerAt + 1 + titles, header };
}
