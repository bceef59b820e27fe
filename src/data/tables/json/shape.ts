import { columnsNamed, countKnownNames } from '../../columns/names';
import { nextLine } from '../../files/ascii';
import {
  BadJson,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  JsonCursor,
  OPEN_ARRAY,
  OPEN_OBJECT,
  OutOfBytes,
  TooDeep,
} from './cursor';

/** Where the records are in a JSON text. */
export interface JsonShape {
  skipLines: number;
  recordPath: string[] | null;
  /** Whether each line is one record. */
  isLines: boolean;
  /** For records that are arrays: the names of their positions, if the file gives them. */
  names: string[] | null;
  /** Whether the first record is those names. */
  startsWithNames: boolean;
}

const MOST_LINES_ABOVE = 10;
const JSON_START = /^\s*(?:\{\s*(?:["'}]|\w+\s*:)|\[\s*(?:[[\]{/]|["'\d-].*(?:\]|,)\s*(?:\n|$)))/;

/** An array of objects or arrays: possibly the records. */
interface Candidate {
  path: string[];
  size: number;
  /** The keys, or the values, of its first element. */
  words: string[];
  holdsArrays: boolean;
}

/** Null unless `head` is JSON, perhaps under a few lines of title or comment. */
export function findJsonShape(head: Buffer): JsonShape | null {
  for (let skipLines = 0, at = 0; skipLines <= MOST_LINES_ABOVE && at < head.length; skipLines++) {
    const next = nextLine(head, at, head.length);
    const line = head.toString('latin1', at, Math.min(next, at + 1000));
    if (/^\s*[[{]/.test(line) && JSON_START.test(head.toString('latin1', at, at + 1000))) {
      return { ...new Survey(head, at).shape(), skipLines };
    }
    // Below a line of a table, JSON is only the text of a quoted field.
    if (line.includes('"') && !/^\s*(#|\/\/)/.test(line)) break;
    at = next;
  }
  return null;
}

/** A look through the first value of the text, as far as the head reaches. */
class Survey {
  private readonly cursor = new JsonCursor();
  private readonly candidates: Candidate[] = [];
  private columnNames: string[] | null = null;

  constructor(head: Buffer, start: number) {
    this.cursor.bytes = head;
    this.cursor.at = start;
  }

  shape(): Omit<JsonShape, 'skipLines'> {
    const { cursor } = this;
    const start = cursor.at;
    let isOneLine = false;
    const isRepeated = succeeds(() => {
      this.visit([]);
      isOneLine = cursor.line === 1;
      cursor.skipCommas();
    });
    const isLines = isOneLine && isRepeated && cursor.line > 1;
    const namesBoth = ({ words }: Candidate): boolean =>
      columnsNamed(words, 'user').length > 0 && columnsNamed(words, 'item').length > 0;
    const largest = this.candidates.toSorted((a, b) => b.size - a.size);
    const records =
      largest.find(namesBoth) ?? largest.find(({ path }) => !isRepeated || !path.length);

    cursor.at = start;
    const words = records ? (records.holdsArrays ? records.words : []) : this.arrayValues();
    const startsWithNames = countKnownNames(words) >= 2;
    const names = startsWithNames ? words : records?.holdsArrays ? this.columnNames : null;
    return {
      recordPath: records?.path ?? null,
      isLines: isLines && !records,
      names,
      startsWithNames,
    };
  }

  private visit(path: string[]): void {
    const { cursor } = this;
    const open = cursor.peek();
    if (open === OPEN_ARRAY) return this.visitArray(path);
    if (open !== OPEN_OBJECT) return cursor.readToken();
    cursor.enter(path.length);
    for (let isFirst = true; cursor.hasMember(CLOSE_OBJECT, isFirst); isFirst = false) {
      cursor.readKey();
      this.visit([...path, cursor.tokenText()]);
    }
  }

  private visitArray(path: string[]): void {
    const { cursor } = this;
    const { at: start, line } = cursor;
    const rewind = (): void => void Object.assign(cursor, { at: start, line });
    // pandas's "split" form names the positions in "columns".
    if (path.at(-1) === 'columns') this.columnNames = this.arrayValues();
    rewind();
    cursor.enter(path.length);
    const first = cursor.peek();
    const holdsArrays = first === OPEN_ARRAY;
    const words = holdsArrays ? this.arrayValues() : this.objectKeys();
    const candidate = { path, words, holdsArrays, size: cursor.bytes.length - start };
    const isEmptyFile = first === CLOSE_ARRAY && path.length === 0;
    if (holdsArrays || first === OPEN_OBJECT || isEmptyFile) this.candidates.push(candidate);
    rewind();
    cursor.skipValue(path.length);
    candidate.size = cursor.at - start;
  }

  private arrayValues(): string[] {
    return this.members(OPEN_ARRAY, CLOSE_ARRAY, () => this.cursor.readToken());
  }

  private objectKeys(): string[] {
    return this.members(OPEN_OBJECT, CLOSE_OBJECT, () => this.cursor.readKey());
  }

  private members(open: number, close: number, readToken: () => void): string[] {
    const { cursor } = this;
    const words: string[] = [];
    succeeds(() => {
      if (cursor.peek() !== open) return;
      cursor.at++;
      while (words.length < 1000 && cursor.hasMember(close, words.length === 0)) {
        readToken();
        words.push(cursor.tokenText());
        if (open === OPEN_OBJECT) cursor.skipValue(1);
      }
    });
    return words;
  }
}

/** Faults are left for the reader, which reports them with their line. */
export function succeeds(look: () => void): boolean {
  try {
    look();
    return true;
  } catch (error) {
    if ([OutOfBytes, BadJson, TooDeep].some((kind) => error instanceof kind)) return false;
    throw error;
  }
}
