import { UserError } from '../../protocol/errors';
import { formatCount } from '../../protocol/format';
import { LIMITS } from '../limits';

/**
 * One row of any table, as ranges of UTF-8 bytes. A reader refills the same Row for every record,
 * so reading makes no string or object for a cell unless someone asks for its text; and that text
 * is a copy, which cannot keep a chunk of the file alive.
 */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);
  width = 0;
  /** Where the record starts in its file, from 1. */
  line = 0;
  /** Why the record could not be read, if it could not. Its cells are then meaningless. */
  fault: string | null = null;

  /** Adds a cell that lies in `bytes`. */
  push(start: number, end: number): void {
    if (this.width === this.starts.length) this.grow();
    this.starts[this.width] = start;
    this.ends[this.width++] = end;
  }

  /** Adds a cell by writing it after the last one. For a Row that owns its bytes. */
  pushText(text: string): void {
    const start = this.width > 0 ? this.ends[this.width - 1] : 0;
    const room = start + 3 * text.length;
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * room);
    // For a short id, this loop is several times quicker than a call into Buffer.
    let length = 0;
    for (let code; length < text.length && (code = text.charCodeAt(length)) < 0x80; length++) {
      this.bytes[start + length] = code;
    }
    this.push(start, start + (length < text.length ? this.bytes.write(text, start) : length));
  }

  /** Adds a copy of another row's cell, as `pushText` does, without making a string of it. */
  pushCell(from: Row, column: number): void {
    const start = this.width > 0 ? this.ends[this.width - 1] : 0;
    const offset = from.starts[column] - start;
    const end = from.ends[column] - offset;
    if (end > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * end);
    for (let at = start; at < end; at++) this.bytes[at] = from.bytes[at + offset];
    this.push(start, end);
  }

  /** Makes `cells` the whole of a Row that owns its bytes. */
  fill(cells: string[], line: number, fault: string | null = null): this {
    this.width = 0;
    this.line = line;
    this.fault = fault;
    for (const cell of cells) this.pushText(cell);
    return this;
  }

  isEmpty(column: number): boolean {
    return this.starts[column] === this.ends[column];
  }

  text(column: number): string {
    return this.bytes.toString('utf8', this.starts[column], this.ends[column]);
  }

  /** The text of a cell's first bytes. */
  head(column: number, length: number): string {
    const start = this.starts[column];
    return this.bytes.toString('utf8', start, Math.min(start + length, this.ends[column]));
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let column = 0; column < this.width; column++) texts.push(this.text(column));
    return texts;
  }

  private grow(): void {
    if (this.width >= LIMITS.columns) {
      const message = `Line ${formatCount(this.line)} has more than the limit of ${formatCount(LIMITS.columns)} columns.`;
      throw new UserError(message, 'too-large', { line: this.line });
    }
    const size = Math.min(2 * this.width, LIMITS.columns);
    const [starts, ends] = [new Int32Array(size), new Int32Array(size)];
    starts.set(this.starts);
    ends.set(this.ends);
    [this.starts, this.ends] = [starts, ends];
  }
}
