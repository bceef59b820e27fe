import { isDigit } from '../../files/ascii';
import { LIMITS } from '../../limits';
import { Row } from '../row';
import {
  BadJson,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  isQuote,
  OPEN_ARRAY,
  OPEN_OBJECT,
  unescapeText,
  type JsonCursor,
} from './cursor';
import type { Field } from './fields';

const NULL_WORDS = ['null', 'None'];

/**
 * Turns one JSON record into a row. Nested objects become columns named by path; an array becomes
 * one cell of its own text; a record that is an array has its values by position.
 */
export class RecordReader {
  readonly row = new Row();
  private readonly isWanted: Uint8Array;
  private readonly escapedColumns: number[] = [];
  private keysLeftToLearn: number;

  /** With `wanted` null, keys are added to `root` as they are met, and no cells are filled. */
  constructor(
    private readonly cursor: JsonCursor,
    private readonly root: Field,
    width: number,
    wanted: number[] | null,
  ) {
    this.keysLeftToLearn = wanted === null ? LIMITS.jsonColumns : 0;
    this.isWanted = new Uint8Array(width);
    for (const column of wanted ?? []) this.isWanted[column] = 1;
    while (this.row.width < width) this.row.push(0, 0);
  }

  read(): Row {
    const { cursor, row, escapedColumns } = this;
    const open = cursor.peek();
    this.clear(null, cursor.line);
    if (this.root.isWhole && open === OPEN_ARRAY) this.readValue(this.root, 0);
    else if (open === OPEN_OBJECT) this.readObject(this.root, 0);
    else if (open === OPEN_ARRAY) this.readPositions();
    else throw new BadJson('a record must be an object or an array');
    // Only now is it safe to write over the text: a record cut short will be read again.
    for (const column of escapedColumns) {
      const start = row.starts[column];
      row.ends[column] = start + row.bytes.write(unescapeText(row.text(column)), start);
    }
    return row;
  }

  clear(fault: string | null, line: number): Row {
    const { row } = this;
    for (let column = 0; column < row.width; column++) row.starts[column] = row.ends[column] = 0;
    row.bytes = this.cursor.bytes;
    row.line = line;
    row.fault = fault;
    if (this.escapedColumns.length > 0) this.escapedColumns.length = 0;
    return row;
  }

  private readObject(parent: Field, depth: number): void {
    const { cursor } = this;
    cursor.enter(depth);
    let field: Field | undefined;
    for (let isFirst = true; cursor.hasMember(CLOSE_OBJECT, isFirst); isFirst = false) {
      cursor.readKey();
      field = parent.childAt(cursor, field, false) ?? this.learn(parent, cursor.tokenText());
      this.readValue(field, depth + 1);
    }
  }

  private readPositions(): void {
    const { cursor, root } = this;
    cursor.enter(0);
    for (let position = 1; cursor.hasMember(CLOSE_ARRAY, position === 1); position++) {
      const key = String(position);
      this.readValue(root.child(key, false) ?? this.learn(root, key), 1);
    }
  }

  private learn(parent: Field, key: string): Field | undefined {
    if (this.keysLeftToLearn === 0) return undefined;
    this.keysLeftToLearn--;
    return parent.child(key, true);
  }

  private readValue(field: Field | undefined, depth: number): void {
    const { cursor } = this;
    if (field === undefined) return cursor.skipValue(depth);
    const first = cursor.peek();
    if (first === OPEN_OBJECT && !field.isWhole) return this.readObject(field, depth);
    const start = cursor.at;
    cursor.skipValue(depth);
    if (first === OPEN_ARRAY || first === OPEN_OBJECT) this.fill(field, start, cursor.at, true);
    else if (isQuote(first) || isDigit(first) || !NULL_WORDS.includes(cursor.tokenText())) {
      this.fill(field, cursor.tokenStart, cursor.tokenEnd, cursor.tokenHasEscapes);
    }
  }

  private fill(field: Field, start: number, end: number, hasEscapes: boolean): void {
    const { column } = field;
    field.hasValues = true;
    // If a key comes twice, the first value stands.
    if (column < 0 || !this.row.isEmpty(column)) return;
    this.row.starts[column] = start;
    this.row.ends[column] = end;
    if (hasEscapes && this.isWanted[column]) this.escapedColumns.push(column);
  }
}
