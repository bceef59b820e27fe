import type { Finding } from '../../protocol/findings';
import { formatCount } from '../../protocol/format';

const LISTED_LINES = 100;

/** Counts the rows that something happened to, and remembers the first of them. */
export class LineLog {
  count = 0;
  private readonly lines: { line: number; reason: string }[] = [];

  constructor(private readonly file: string) {}

  add(line: number, reason: string): void {
    if (this.count++ < LISTED_LINES) this.lines.push({ line, reason });
  }

  get source(): NonNullable<Finding['source']> {
    return { file: this.file, lines: this.lines };
  }

  /** Such as "line 17 (no rating)". */
  describeFirst(): string {
    const [{ line, reason }] = this.lines;
    return `line ${formatCount(line)} (${reason})`;
  }
}
