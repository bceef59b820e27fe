// Small JSON values, read whole: one user's items, or the list in one cell.
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  isQuote,
  OPEN_ARRAY,
  OPEN_OBJECT,
  type JsonCursor,
} from './cursor';

/** A value's parts by name. An item's own id is under `ITEM`. */
export type Fields = Map<string, string>;

export const ITEM = 'item';
export const RATING = 'rating';
const POSITIONS = [ITEM, RATING, 'time'];
const WORDS = new Map(Object.entries({ null: '', None: '', NaN: '', true: '1', false: '0' }));

export function isContainer(byte: number): boolean {
  return byte === OPEN_OBJECT || byte === OPEN_ARRAY;
}

/** Calls `read` with the cursor at each member of an object or array, which it must step past. */
export function eachMember(
  cursor: JsonCursor,
  read: (key: string | null, at: number) => void,
): void {
  const isObject = cursor.peek() === OPEN_OBJECT;
  cursor.at++;
  for (let at = 0; cursor.hasMember(isObject ? CLOSE_OBJECT : CLOSE_ARRAY, at === 0); at++) {
    if (isObject) cursor.readKey();
    read(isObject ? cursor.tokenText() : null, at);
  }
}

/** An object or an array gives its own text. */
export function readCell(cursor: JsonCursor): string {
  const first = cursor.peek();
  const start = cursor.at;
  cursor.skipValue(1);
  if (isContainer(first)) return cursor.bytes.toString('utf8', start, cursor.at);
  const text = cursor.tokenText();
  return isQuote(first) ? text : (WORDS.get(text) ?? text);
}

/** An object by its keys; an array as an item, a rating and a time. */
export function readFields(cursor: JsonCursor): Fields {
  const fields: Fields = new Map();
  eachMember(cursor, (key, at) =>
    fields.set(key ?? POSITIONS.at(at) ?? String(at + 1), readCell(cursor)),
  );
  return fields;
}

/** Of `[item]`, `[[item, rating]]`, `[{…}]`, `{item: rating}` or `{item: {…}}`. */
export function readItems(cursor: JsonCursor): Fields[] {
  const items: Fields[] = [];
  eachMember(cursor, (key) => {
    const first = cursor.peek();
    if (key === null && isContainer(first)) return void items.push(readFields(cursor));
    if (key !== null && first === OPEN_OBJECT)
      return void items.push(new Map([[ITEM, key], ...readFields(cursor)]));
    if (key !== null && first === OPEN_ARRAY) {
      const values = [key, ...readFields(cursor).values()].slice(0, POSITIONS.length);
      return void items.push(new Map(values.map((value, at) => [POSITIONS[at], value])));
    }
    const value = readCell(cursor);
    // A pivoted table has null for each item that the user did not rate.
    if (value === '') return;
    items.push(
      key === null
        ? new Map([[ITEM, value]])
        : new Map([
            [ITEM, key],
            [RATING, value],
          ]),
    );
  });
  return items;
}

/** Bounds the columns of records whose keys are data. */
const MOST_NAMES = 200;

export function namesIn(records: Fields[]): string[] {
  return [...new Set(records.flatMap((fields) => [...fields.keys()]))].slice(0, MOST_NAMES);
}
