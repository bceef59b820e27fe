import { CARRIAGE_RETURN, LINE_FEED, QUOTE, SPACE, TAB } from '../../files/ascii';
import type { Row } from '../row';

/** What `split` returns for a line that it leaves to papaparse. */
export const NOT_PLAIN = -1;

const PADDING = 1;
const STOP = 2;

/**
 * The fast path: splits a line where it lies, making no strings. It takes only lines on which
 * quotes, if any, simply wrap a field, and gives the cells that papaparse would, trimmed.
 */
export class PlainLineSplitter {
  private readonly delimiter: Buffer;
  /** For each byte, whether it is PADDING around a field and whether it may STOP one. */
  private readonly kinds = new Uint8Array(256);

  constructor(delimiter: string) {
    this.delimiter = Buffer.from(delimiter);
    this.kinds[SPACE] = this.kinds[TAB] = delimiter === ' ' ? PADDING | STOP : PADDING;
    this.kinds[LINE_FEED] = this.kinds[CARRIAGE_RETURN] = STOP;
    if (delimiter !== ' ') this.kinds[this.delimiter[0]] = STOP;
  }

  /** Fills `row` from the line at `at`, which must have a line end. Returns the next line's start. */
  split(bytes: Buffer, at: number, row: Row): number {
    const { kinds } = this;
    const delimiterLength = this.delimiter.length;
    row.width = 0;
    for (;;) {
      let byte = bytes[at];
      while (kinds[byte] & PADDING) byte = bytes[++at];
      let start = at;
      let end: number;
      if (byte === QUOTE) {
        do byte = bytes[++at];
        while (byte !== QUOTE && byte !== LINE_FEED && byte !== CARRIAGE_RETURN);
        if (byte !== QUOTE || !this.endsField(bytes, at + 1)) return NOT_PLAIN;
        end = at++;
        do start++;
        while (kinds[bytes[start]] & PADDING);
        byte = bytes[at];
      } else {
        for (; ; byte = bytes[++at]) {
          if (kinds[byte] & STOP && (delimiterLength === 1 || this.endsField(bytes, at))) break;
        }
        end = at;
      }
      while (end > start && kinds[bytes[end - 1]] & PADDING) end--;
      row.push(start, end);
      if (byte === LINE_FEED) return at + 1;
      if (byte === CARRIAGE_RETURN) return bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
      at += delimiterLength;
    }
  }

  /** Fills `row` with `cells`, text of one character a byte, written over the record at `at`. */
  overwrite(bytes: Buffer, at: number, cells: string[], row: Row): void {
    row.width = 0;
    for (const cell of cells) {
      let start = at;
      let end = (at += bytes.write(cell, at, 'latin1'));
      while (start < end && this.kinds[bytes[start]] & PADDING) start++;
      while (end > start && this.kinds[bytes[end - 1]] & PADDING) end--;
      row.push(start, end);
    }
  }

  private endsField(bytes: Buffer, at: number): boolean {
    const { delimiter } = this;
    if (!(this.kinds[bytes[at]] & STOP)) return false;
    if (bytes[at] !== delimiter[0]) return true;
    for (let offset = 1; offset < delimiter.length; offset++) {
      if (bytes[at + offset] !== delimiter[offset]) return false;
    }
    return true;
  }
}
