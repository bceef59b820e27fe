import { EXACT_DIGITS, POWERS_OF_TEN } from '../../values/numbers';
import { CARRIAGE_RETURN, LINE_FEED, ZERO } from '../../files/ascii';
import { LONGEST_DIGIT_ID, type NumberBlock } from '../numberBlock';

/** Parses lines of nothing but unsigned numbers into a block, touching each byte once. */
export class NumberLineParser {
  /** Where the first line that was not taken starts. */
  next = 0;
  private readonly delimiter: Buffer;

  private constructor(
    delimiter: string,
    readonly block: NumberBlock,
  ) {
    this.delimiter = Buffer.from(delimiter);
  }

  /** Null if the delimiter is long, or could be taken for part of a number. */
  static create(delimiter: string, block: NumberBlock): NumberLineParser | null {
    const isSimple = /^[!-/:-~\t ]{1,2}$/.test(delimiter);
    const isDistinct = delimiter.charCodeAt(0) !== block.decimalMark;
    return isSimple && isDistinct ? new NumberLineParser(delimiter, block) : null;
  }

  /** Takes and counts lines from `at` until `end`, a line of another kind, or a full block. */
  parse(bytes: Buffer, at: number, end: number): number {
    const { cells, capacity, width, isId, decimalMark } = this.block;
    const delimiterLength = this.delimiter.length;
    const first = this.delimiter[0];
    const last = this.delimiter[delimiterLength - 1];
    let rowCount = 0;
    let cell = 0;
    let lineStart = at;
    lines: while (at < end && rowCount < capacity) {
      let byte: number;
      for (let column = 0; ;) {
        const start = at;
        let value = isId[column];
        while (((byte = bytes[at]) - ZERO) >>> 0 < 10) {
          value = value * 10 + (byte - ZERO);
          at = (at + 1) | 0;
        }
        if (at === start) break lines;
        if (isId[column] === 1) {
          if (at - start > LONGEST_DIGIT_ID) break lines;
        } else if (byte === decimalMark) {
          const fraction = ++at;
          for (; ((byte = bytes[at]) - ZERO) >>> 0 < 10; at++) value = value * 10 + (byte - ZERO);
          if (at - start > EXACT_DIGITS) break lines;
          value /= POWERS_OF_TEN[at - fraction];
        } else if (at - start > EXACT_DIGITS) break lines;
        cells[cell++] = value;
        if (++column === width) break;
        if (byte !== first || (delimiterLength > 1 && bytes[at + 1] !== last)) break lines;
        at += delimiterLength;
      }
      if (byte !== LINE_FEED) {
        if (byte !== CARRIAGE_RETURN) break;
        if (bytes[at + 1] === LINE_FEED) at++;
      }
      lineStart = ++at;
      rowCount++;
    }
    this.next = lineStart;
    return rowCount;
  }
}
