// A table in which one cell holds all of a row's items, as "a|b|c" or as a JSON value.
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { columnsError, findColumn } from '../columns/findColumn';
import { columnsNamed, rankName, wordsOf } from '../columns/names';
import { profileColumns, type ColumnProfile, type Profiles } from '../columns/profile';
import { quoteAll } from '../findings/wording';
import { JsonCursor } from '../tables/json/cursor';
import { ITEM, namesIn, RATING, readItems, type Fields } from '../tables/json/members';
import { succeeds } from '../tables/json/shape';
import { Row } from '../tables/row';
import { SAMPLE_ROWS, type Table } from '../tables/table';
import { isMissingMark } from '../values/numbers';
import { asLayout } from './layoutTable';
import { isCode, RATED_ITEM, shareOf } from './listEvidence';

/** Null for a cell that is not the list that it should be. */
type ListReader = (cell: string) => Fields[] | null;

const SEPARATORS = ['|', ';', ',', ' '];
const LIST_WORDS = /^(history|basket|cart|sequence|seq|list|purchases|likes|favou?rites|watched)$/;
const JUDGED_CELLS = 100;
const JUDGED_COLUMNS = 50;

/** Such as "items", "movie_ids", "history" or "item_id_list". */
export function namesAList(name: string): boolean {
  if (name.length > 100) return false;
  const single = name.replace(/\(?s\)?$/i, '');
  return (
    (single !== name && rankName(single, 'item') < Infinity) ||
    LIST_WORDS.test(wordsOf(name).at(-1) ?? '')
  );
}

/** `table` with a row for each item of its column of lists, or as it is if it has none. */
export function spreadListCells(table: Table, spec: DataSpec): Table {
  const isAsked = spec.layout === 'lists' || spec.layout === 'baskets';
  if (table.layout || (spec.layout && !isAsked)) return table;
  const profile = profileColumns(table);
  const named = spec.itemCol === undefined ? undefined : findColumn(table.columns, spec.itemCol);
  const candidates = named === undefined ? candidatesIn(table, profile, isAsked) : [named];
  const listsAmong = (areExpected: boolean): { column: number; read: ListReader }[] =>
    candidates.flatMap((column) => {
      const read = readerOf(profile(column), areExpected || namesAList(table.columns[column]));
      return read ? [{ column, read }] : [];
    });
  // Beside one plain list, a column of shorter ones is a list too.
  const lists = listsAmong(isAsked || listsAmong(false).length > 0);
  if (lists.length === 0 && isAsked) {
    throw columnsError(
      table,
      `has no column that holds lists of items. Leave out ${setting('data.layout')}.`,
    );
  }
  if (lists.length === 0) return table;
  // With no name to go by, a list is the items only if no other column is left to be them.
  const isOther = (column: number): boolean =>
    !lists.some((list) => list.column === column) &&
    profile(column).texts.length > 0 &&
    !profile(column).isTime &&
    !profile(column).isRowNumber;
  const isNamed =
    named !== undefined || isAsked || lists.some(({ column }) => namesItems(table.columns[column]));
  if (!isNamed && [...table.columns.keys()].filter(isOther).length > 1) return table;
  if (lists.length > 1) {
    const names = quoteAll(lists.map(({ column }) => table.columns[column]));
    throw columnsError(
      table,
      `has several columns that hold lists: ${names}. Name the one with the items with ${setting('data.itemCol')}.`,
    );
  }
  const spread = spreadColumn(table, lists[0].column, lists[0].read, named !== undefined, profile);
  return asLayout(spread, table.columns.length === 1 ? 'baskets' : 'lists', 'long', spec);
}

function namesItems(name: string): boolean {
  return namesAList(name) || rankName(name, 'item') < Infinity;
}

function candidatesIn({ columns }: Table, profile: Profiles, isAsked: boolean): number[] {
  const all = [...columns.keys()].slice(0, JUDGED_COLUMNS);
  const item = columnsNamed(columns.slice(0, JUDGED_COLUMNS), 'item').find(
    (column) => !namesAList(columns[column]) && profile(column).texts.length > 0,
  );
  if (item !== undefined && (!isAsked || readerOf(profile(item), true))) return [item];
  const named = all.filter((column) => namesAList(columns[column]));
  return named.length > 0
    ? named
    : all.filter((column) => rankName(columns[column], 'user') === Infinity);
}

function readJsonList(cell: string): Fields[] | null {
  if (!/^[[{]/.test(cell)) return null;
  const cursor = new JsonCursor();
  cursor.bytes = Buffer.from(cell);
  let items: Fields[] = [];
  if (succeeds(() => (items = readItems(cursor))))
    return cursor.at === cursor.bytes.length ? items : null;
  // Python writes a set in braces, NumPy leaves out the commas, and Spark the quotes.
  const inner = /^(?:\[([^[\]{}]*)\]|\{([^[\]{}]*)\})$/.exec(cell);
  if (!inner) return null;
  const text = cell.slice(1, -1);
  const tokens = /^\s*['"]/.test(text)
    ? [...text.matchAll(/'([^']*)'|"([^"]*)"/g)].map(([quoted]) => quoted.slice(1, -1))
    : tokensOf(text, text.includes(',') ? ',' : /\s/);
  return tokens.map((token) => new Map([[ITEM, token]]));
}

function tokensOf(cell: string, separator: string | RegExp): string[] {
  return cell
    .split(separator)
    .map((token) => token.trim())
    .filter(Boolean);
}

/** How to read a column's cells, if they are lists. Without `isExpected`, they must show it. */
function readerOf(profile: ColumnProfile, isExpected: boolean): ListReader | null {
  const cells = profile.texts.slice(0, JUDGED_CELLS);
  if (cells.length === 0) return null;
  if (shareOf(cells, (cell) => /^[[{]/.test(cell)) > 0.9) {
    const lists = cells.map(readJsonList);
    // An id in braces, as Windows writes a GUID, is no list.
    const isPlural = lists.some((items) => items && items.length > 1);
    return shareOf(lists, Boolean) > 0.9 && (isPlural || isExpected) ? readJsonList : null;
  }
  const separator = SEPARATORS.find((mark) => shareOf(cells, (cell) => cell.includes(mark)) > 0.3);
  if (!separator || profile.isDate) return null;
  const lists = cells.map((cell) => tokensOf(cell, separator));
  const tokens = lists.flat();
  const isRated = shareOf(tokens, (token) => RATED_ITEM.test(token)) > 0.95;
  const areCodes = shareOf(tokens, isCode) > 0.95;
  // The words of a title, or the parts of one id, keep their places. Items do not.
  const firsts = new Set(lists.map(([first]) => first));
  const movers = lists.flatMap((list) => list.slice(1)).filter((token) => firsts.has(token));
  const lengths = new Set(lists.map(({ length }) => length));
  const isLong = lists.some(({ length }) => length > 2);
  const isList = areCodes
    ? isExpected ||
      lengths.size > 2 ||
      (isLong &&
        movers.length > 0 &&
        profile.distinct > 0.3 * profile.texts.length &&
        !profile.isNumeric)
    : isExpected
      ? separator !== ' ' || movers.length > 0.3 * tokens.length
      : separator !== ' ' && lengths.size > 2 && movers.length > 0.2 * tokens.length;
  if (!isList) return null;
  return (cell) =>
    tokensOf(cell, separator).map((token) => {
      const pair = isRated ? RATED_ITEM.exec(token) : null;
      return pair
        ? new Map([
            [ITEM, pair[1]],
            [RATING, pair[2]],
          ])
        : new Map([[ITEM, token]]);
    });
}

/** The first field of the items takes the list's place, and their others are added at the end. */
function spreadColumn(
  table: Table,
  column: number,
  read: ListReader,
  keepsName: boolean,
  profile: Profiles,
): Table {
  const itemsIn = (cell: string): Fields[] | null => (isMissingMark(cell) ? [] : read(cell));
  const lists = table.sample.slice(0, JUDGED_CELLS).map((cells) => itemsIn(cells[column]) ?? []);
  const fields = namesIn(lists.flat());
  const itemField =
    fields.at(columnsNamed(fields, 'item').at(0) ?? Math.max(0, fields.indexOf('id'))) ?? ITEM;
  const extras = fields.filter((field) => field !== itemField);
  // Ratings or times may be listed beside the items, one for each.
  const parallel = table.columns.slice(0, JUDGED_COLUMNS).map((name, other) => {
    const single = name.replace(/s$/i, '');
    const isValue =
      other !== column && Math.min(rankName(single, 'rating'), rankName(single, 'time')) < Infinity;
    return isValue ? readerOf(profile(other), true) : null;
  });
  const names = table.columns.map((name, at) =>
    at === column && !keepsName ? ITEM : parallel[at] ? name.replace(/s$/i, '') : name,
  );
  const needsUser = names.length === 1;
  const columns = [...names, ...extras, ...(needsUser ? ['user'] : [])];

  const spread = (cells: string[], number: number, emit: (cells: string[]) => void): boolean => {
    const items = itemsIn(cells[column]);
    const values = parallel.map((reader, at) => reader && (reader(cells[at]) ?? []));
    if (!items || values.some((list) => list && list.length !== items.length)) return false;
    items.forEach((item, place) => {
      const long = cells.map((cell, at) => values[at]?.[place].get(ITEM) ?? cell);
      long[column] = item.get(itemField) ?? '';
      emit([
        ...long,
        ...extras.map((field) => item.get(field) ?? ''),
        ...(needsUser ? [String(number)] : []),
      ]);
    });
    return true;
  };
  const sample: string[][] = [];
  let sampled = 0;
  while (sampled < table.sample.length && sample.length < SAMPLE_ROWS) {
    spread(table.sample[sampled], ++sampled, (cells) => sample.push(cells));
  }
  return {
    ...table,
    columns,
    sample: sample.slice(0, SAMPLE_ROWS),
    estimatedRows: (table.estimatedRows * sample.length) / Math.max(1, sampled),
    emptyCells: undefined,
    scan(_wanted, visit, job) {
      const long = new Row();
      let number = 0;
      const visitRow = (row: Row): void => {
        const fault = row.width > names.length ? 'more fields than there are columns' : row.fault;
        if (!fault && spread(row.texts(), ++number, (cells) => visit(long.fill(cells, row.line))))
          return;
        visit(
          long.fill(
            columns.map(() => ''),
            row.line,
            fault ?? 'a list is broken, or the lists differ in length',
          ),
        );
      };
      return table.scan([...names.keys()], visitRow, job);
    },
  };
}
