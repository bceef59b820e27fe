import type { Table } from '../tables/table';
import { isMissingMark, isNumber, parseNumber } from '../values/numbers';
import { TimeReader } from '../values/times';
import { detectTyping, parseTyped, type Typing } from '../values/typedValues';

/** A column is of a kind when this share of its values is: the rest are taken for faults. */
const MOST = 0.8;
/** Enough values to tell text from numbers and dates. */
const GLANCE = 100;
/** Fewer rows than this are no evidence against a column or a reading. */
export const FEWEST_TELLING_ROWS = 10;

/** What the first rows of a column look like. Each property is worked out only when asked for. */
export class ColumnProfile {
  /** The cells that hold a value. */
  readonly texts: string[];
  private readonly rowCount: number;
  private parsed?: number[];
  private typed?: Typing | null;

  constructor(table: Pick<Table, 'sample'>, column: number) {
    this.texts = table.sample.map((cells) => cells[column]).filter((cell) => !isMissingMark(cell));
    this.rowCount = table.sample.length;
  }

  get filledShare(): number {
    return this.texts.length / this.rowCount;
  }

  get isMostlyEmpty(): boolean {
    return this.rowCount >= FEWEST_TELLING_ROWS && this.filledShare < 0.5;
  }

  /** How values that are not plain numbers are typed, if there are any. */
  get typing(): Typing | null {
    return this.typed === undefined ? (this.typed = detectTyping(this.texts)) : this.typed;
  }

  /** Whether it holds numbers, or the likes of "4 stars" and TRUE. */
  get hasValues(): boolean {
    if (this.isNumeric) return true;
    const { typing } = this;
    return !!typing && this.mostly((text) => isNumber(text) || parseTyped(text, typing) >= 0);
  }

  /** The number that this share of them is below, or NaN if there are none. */
  quantile(share: number): number {
    const sorted = Float64Array.from(this.numbers).sort();
    return sorted[Math.floor(share * (sorted.length - 1))] ?? NaN;
  }

  get numbers(): number[] {
    return (this.parsed ??= this.texts
      .map((text) => parseNumber(text))
      .filter((value) => !Number.isNaN(value)));
  }

  get distinct(): number {
    return new Set(this.texts).size;
  }

  /** Whether hardly any value comes twice. */
  get isUnique(): boolean {
    return this.texts.length > 0 && this.distinct >= 0.95 * this.texts.length;
  }

  get isNumeric(): boolean {
    return this.mostly(isNumber);
  }

  get hasFractions(): boolean {
    return this.isNumeric && !this.numbers.every(Number.isInteger);
  }

  get isList(): boolean {
    return this.mostly((text) => text.startsWith('['));
  }

  /** Whether it holds names or sentences rather than codes. */
  get isWordy(): boolean {
    return (
      this.mostly((text) => text.includes(' ') && /[A-Za-z\u00c0-\uffff]/.test(text), 0.25) &&
      !this.isDate
    );
  }

  get isDate(): boolean {
    return this.hasDates(MOST);
  }

  hasDates(share: number): boolean {
    // A date has digits and something between them. Most columns fail this quick look.
    if (!this.mostly((text) => /\d[-/., T年년]+\w.*\d/.test(text.slice(0, 50)), share))
      return false;
    const reader = new TimeReader('month-first');
    const other = new TimeReader('day-first');
    return this.mostly(
      (text) => !Number.isNaN(reader.parseDate(text) || other.parseDate(text)),
      share,
    );
  }

  /** Whether it holds dates, or counts of seconds or their fractions from 1990 to 2040. */
  get isTime(): boolean {
    const reader = new TimeReader('month-first');
    const isRecent = (time: number): boolean => time > 6.3e8 && time < 2.2e9;
    return this.isDate || this.mostly((text) => text[0] !== '0' && isRecent(reader.parse(text)));
  }

  /** Whether it counts the rows, from 0 or 1. */
  get isRowNumber(): boolean {
    const first = Number(this.texts[0]);
    return first <= 1 && this.texts.every((text, row) => text === String(first + row));
  }

  /** Whether equal values stand together, as a user's do in a file sorted by user. */
  get isGrouped(): boolean {
    return this.texts.filter((text, row) => text !== this.texts[row - 1]).length === this.distinct;
  }

  /** Whether it holds a few small numbers, as a rating scale does. */
  get isScale(): boolean {
    const isSmall = (value: number): boolean => Math.abs(value) <= 10;
    return this.isNumeric && this.distinct > 1 && this.numbers.every(isSmall);
  }

  /** Whether it has the long tail of counts: mostly small values, and a few that are far larger. */
  get isLongTailed(): boolean {
    const median = this.quantile(0.5);
    // Shares, not extremes, so that a code such as 999 for "unrated" does not make a tail.
    const tail = new Set(this.numbers.filter((value) => value > Math.max(10, 3 * median)));
    const isPercentScale = this.quantile(1) <= 100 && median > 5;
    return this.quantile(0.05) >= 0 && tail.size >= 5 && !isPercentScale;
  }

  mostly(test: (text: string) => boolean, share = MOST): boolean {
    const texts = this.texts.slice(0, GLANCE);
    return texts.length > 0 && texts.filter(test).length >= share * texts.length;
  }
}

export type Profiles = (column: number) => ColumnProfile;

export function profileColumns(table: Table): Profiles {
  const profiles: ColumnProfile[] = [];
  return (column) => (profiles[column] ??= new ColumnProfile(table, column));
}
