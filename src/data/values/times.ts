import type { DataSpec } from '../../protocol/experiment';
import { isDigit, ZERO } from '../files/ascii';
import type { Row } from '../tables/row';
import { NumberReader, parseNumber } from './numbers';

export type DateOrder = NonNullable<DataSpec['dateOrder']>;

const CLOCK = String.raw`(?:[T\s,]+(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:\.\d+)?))?\s*(?<half>[ap]m)?\s*(?:Z|UTC|GMT)?(?:(?<zoneHours>[+-]\d\d):?(?<zoneMinutes>\d\d)?)?)?`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3})[a-z]*\.?`;
const WEEKDAY = String.raw`(?:[a-z]{3,9},? )?`;
const DATE_FORMS = [
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${CLOCK}`,
  String.raw`(?<first>\d\d?)(?:[-/.]| (?=\d\d?, ))(?<other>\d\d?)(?:[-/.]|, )(?<year>\d{4}|\d\d)${CLOCK}`,
  String.raw`${WEEKDAY}(?<day>\d\d?)[- ]${MONTH_NAME}[- ,]+(?<year>\d{4}|\d\d)${CLOCK}`,
  String.raw`${WEEKDAY}${MONTH_NAME} (?<day>\d\d?),? (?<year>\d{4})${CLOCK}`,
  String.raw`${WEEKDAY}${MONTH_NAME} +(?<day>\d\d?)${CLOCK} ?(?<year>\d{4})`,
].map((form) => new RegExp(`^${form}$`, 'i'));
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const LONGEST_DATE = 50;
const SERIAL_OF_1970 = 25_569;
const HYPHEN = 0x2d;
const COLON = 0x3a;

/** Seconds since 1970 at the start of a day in UTC, or NaN if there is no such day. */
function startOfDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time / 1000 : NaN;
}

/** A number as seconds. Its size tells seconds from milli-, micro- and nanoseconds and 20240131. */
function fromNumber(value: number): number {
  if (value >= 1e11) return value / (value < 1e14 ? 1e3 : value < 1e17 ? 1e6 : 1e9);
  if (value < 19_000_101 || value > 20_991_231 || !Number.isInteger(value)) return value;
  const day = startOfDay(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  return Number.isNaN(day) ? value : day;
}

/** Reads timestamps and dates as seconds since 1970. A date with no zone is in UTC. */
export class TimeReader {
  /** How many dates like 31/01/2024 could only be read each way, and how many either way. */
  readonly evidence = { 'day-first': 0, 'month-first': 0, either: 0 };
  private readonly numbers = new NumberReader('point');

  /** With `isSerial`, numbers count days as a spreadsheet does. */
  constructor(
    readonly order: DateOrder,
    private readonly isSerial = false,
  ) {}

  fromNumber(value: number): number {
    return this.isSerial ? Math.round((value - SERIAL_OF_1970) * 86_400) : fromNumber(value);
  }

  /** NaN if the cell holds no time. */
  read(row: Row, column: number): number {
    const start = row.starts[column];
    const length = row.ends[column] - start;
    if (length === 0) return NaN;
    const time =
      row.bytes[start + 4] === HYPHEN
        ? readIsoTime(row.bytes, start, length)
        : this.fromNumber(this.numbers.read(row, column));
    return Number.isNaN(time) ? this.parse(row.text(column)) : time;
  }

  parse(text: string): number {
    const time = this.parseDate(text.trim());
    return Number.isNaN(time) ? this.fromNumber(parseNumber(text)) : time;
  }

  parseDate(text: string): number {
    if (text.length > LONGEST_DATE) return NaN;
    for (const form of DATE_FORMS) {
      const parts = form.exec(text)?.groups;
      if (parts) return this.dayOf(parts) + secondsIntoDay(parts);
    }
    return NaN;
  }

  /** The order that the dates so far have proved, if they have. */
  get provenOrder(): DateOrder | null {
    const lead = this.evidence['day-first'] - this.evidence['month-first'];
    return lead === 0 ? null : lead > 0 ? 'day-first' : 'month-first';
  }

  private dayOf(parts: Record<string, string | undefined>): number {
    let year = Number(parts.year);
    if (parts.year?.length === 2) year += year < 69 ? 2000 : 1900;
    if (parts.month !== undefined) {
      const month = Number(parts.month) || MONTHS.indexOf(parts.month.toLowerCase()) + 1;
      return startOfDay(year, month, Number(parts.day));
    }
    const [first, other] = [Number(parts.first), Number(parts.other)];
    const dayFirst = startOfDay(year, other, first);
    const monthFirst = startOfDay(year, first, other);
    if (dayFirst && !monthFirst) this.evidence['day-first']++;
    else if (monthFirst && !dayFirst) this.evidence['month-first']++;
    else if (dayFirst && first !== other) this.evidence.either++;
    return this.order === 'day-first' ? dayFirst : monthFirst;
  }
}

function secondsIntoDay(parts: Record<string, string | undefined>): number {
  const { hour = 0, minute = 0, second = 0, half, zoneHours = '0', zoneMinutes = 0 } = parts;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const zone = Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours[0] === '-' ? -1 : 1);
  return (hours * 60 + Number(minute) - zone) * 60 + Number(second);
}

/** The fast path for `2024-01-31` and `2024-01-31 12:00:00`. NaN for anything else. */
function readIsoTime(bytes: Buffer, start: number, length: number): number {
  const pair = (offset: number): number => {
    const [tens, units] = [bytes[start + offset], bytes[start + offset + 1]];
    return isDigit(tens) && isDigit(units) ? (tens - ZERO) * 10 + units - ZERO : NaN;
  };
  const hasClock = length === 19 && bytes[start + 13] === COLON && bytes[start + 16] === COLON;
  if ((length !== 10 && !hasClock) || bytes[start + 7] !== HYPHEN) return NaN;
  const day = startOfDay(pair(0) * 100 + pair(2), pair(5), pair(8));
  return hasClock ? day + (pair(11) * 60 + pair(14)) * 60 + pair(17) : day;
}

/** Whether a column's numbers are a spreadsheet's days, from 1982 to 2064. */
export function areSerialDates(numbers: number[]): boolean {
  return numbers.length > 0 && numbers.every((days) => days >= 30_000 && days < 60_000);
}

/** The order that `texts` prove, or else the one that is usual for their punctuation. */
export function guessDateOrder(texts: string[]): DateOrder {
  const reader = new TimeReader('month-first');
  for (const text of texts) if (/^\d\d?\D/.test(text)) reader.parseDate(text);
  const isDotted = texts.some((text) => /^\d\d?\.\d\d?\./.test(text));
  return reader.provenOrder ?? (isDotted ? 'day-first' : 'month-first');
}
