import type { DataSpec } from '../../protocol/experiment';
import { isDigit, ZERO } from '../files/ascii';
import type { Row } from '../tables/row';
import { NumberReader, parseNumber } from './numbers';
import { zoneOffset } from './zones';

export type DateOrder = NonNullable<DataSpec['dateOrder']>;

/** What a plain number in a column of times is, where its size alone does not say. */
export type TimeNumbers = 'hours' | 'strays';

const OFFSET = String.raw`(?:(?<zoneHours>[+-]\d\d?):?(?<zoneMinutes>\d\d)?)?`;
const ZONE = String.raw`(?:Z|UTC|GMT)?\s*${OFFSET}\s*(?:\[?(?<zone>[a-z]{2,5}|[a-z]+/[\w/+-]+)\]?)?(?: \([^()]*\))?`;
const CLOCK = String.raw`(?:(?:[T\s,]+| at )(?<hour>\d\d?)(?::(?<minute>\d\d?)(?::(?<second>\d\d?(?:[.,]\d+)?))?)?\s*(?<half>[ap]\.?m\b\.?)?\s*${ZONE})?`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3,10})\.?`;
const WEEKDAY = String.raw`(?:[a-z]{3,9},? )?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const DATE_FORMS = [
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${CLOCK}`,
  String.raw`(?<first>\d\d?)(?:[-/.]| (?=\d\d?, ))(?<other>\d\d?)(?:[-/.]|, )(?<year>\d{4}|\d\d)${CLOCK}`,
  String.raw`${WEEKDAY}${DAY}(?:[- ]| de )${MONTH_NAME}(?:[- ,]+| de )(?<year>\d{4}|\d\d)${CLOCK}`,
  String.raw`${WEEKDAY}${MONTH_NAME} ${DAY},? (?<year>\d{4})${CLOCK}`,
  String.raw`${WEEKDAY}${MONTH_NAME} +(?<day>\d\d?)${CLOCK} ?(?<year>\d{4})`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)[T ](?<hour>\d\d):?(?<minute>\d\d):?(?<second>\d\d(?:\.\d+)?)?${ZONE}`,
].map((form) => new RegExp(`^${form}$`, 'i'));
/** How the months' names begin in English, German, French, Spanish, Portuguese and Italian. */
const MONTHS =
  'jan|ene|gen feb|fev mar apr|avr|abr may|mai|mag jun|juin|giu jul|juil|lug aug|aou|ago sep|set oct|okt|out|ott nov dec|dez|dic'
    .split(' ')
    .map((names) => new RegExp(`^(?:${names})`, 'i'));
const LONGEST_DATE = 80;
/** A stray number among dates that is below this, in 1973, is no Unix time. */
const EARLIEST_STRAY = 1e8;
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
  if (value >= 1e11) {
    const time = value < 2.1e11 ? fromDigits(value * 100) : fromDigits(value);
    return Number.isNaN(time) ? value / (value < 1e14 ? 1e3 : value < 1e17 ? 1e6 : 1e9) : time;
  }
  if (value < 19_000_101 || value > 20_991_231 || !Number.isInteger(value)) return value;
  const day = fromDigits(value * 1e6);
  return Number.isNaN(day) ? value : day;
}

function fromSerial(days: number): number {
  return Math.round((days - SERIAL_OF_1970) * 86_400);
}

/** The time that 20240131120000 spells, or NaN. */
function fromDigits(value: number): number {
  if (!(value >= 1.9e13 && value < 2.1e13)) return NaN;
  const pair = (power: number): number => Math.floor(value / power) % 100;
  if (pair(1e4) > 23 || pair(100) > 59 || pair(1) > 60) return NaN;
  const day = startOfDay(Math.floor(value / 1e10), pair(1e8), pair(1e6));
  return day + (pair(1e4) * 60 + pair(100)) * 60 + pair(1);
}

/** Chinese, Japanese and Korean dates as 2024-1-31 2:05 pm, and others without their accents. */
function inAscii(text: string): string {
  const half = /下午|午後|晚上|오후/.test(text) ? ' pm' : /上午|午前|오전/.test(text) ? ' am' : '';
  const plain = text
    .normalize('NFKC')
    .replace(/[上下]午|午[前後]|晚上|오[전후]|\([^ -~]+\)|星期.|周.|.曜日|.요일/g, ' ')
    .replace(/^(\d{4})\. (\d\d?)\. (\d\d?)\./, '$1-$2-$3')
    .replace(/\s*[年년月월]\s*/g, '-')
    .replace(/[日일号]/, ' ')
    .replace(/[時时点시分분]\s*(?=\d)/g, ':')
    .replace(/[時时点시分분秒초]/g, '')
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
  return plain.trim() + half;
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
    private readonly numbersAre?: TimeNumbers,
  ) {}

  fromNumber(value: number): number {
    if (this.isSerial) return fromSerial(value);
    if (this.numbersAre === undefined) return fromNumber(value);
    if (this.numbersAre === 'hours') return fromDigits(value * 1e4) || fromNumber(value);
    const time = areSerialDates([value]) ? fromSerial(value) : fromNumber(value);
    return time >= EARLIEST_STRAY ? time : NaN;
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
    // Single spaces keep the forms from trying every way to share out a run of them.
    const plain = (/[^ -~]/.test(text) ? inAscii(text) : text).replace(/\s\s+/g, ' ');
    for (const form of DATE_FORMS) {
      const parts = form.exec(plain)?.groups;
      if (!parts) continue;
      const local = this.dayOf(parts) + secondsIntoDay(parts);
      return local - offsetOf(parts, local);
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
    const written = parts.month;
    if (written !== undefined) {
      const month = Number(written) || MONTHS.findIndex((name) => name.test(written)) + 1;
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
  const { hour = 0, minute = 0, second = '0', half } = parts;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return hours > 24 ? NaN : (hours * 60 + Number(minute)) * 60 + Number(second.replace(',', '.'));
}

/** Seconds ahead of UTC. An offset in figures wins over a name beside it. */
function offsetOf(parts: Record<string, string | undefined>, local: number): number {
  const { zone, zoneHours, zoneMinutes = 0 } = parts;
  if (zoneHours === undefined) return zone === undefined ? 0 : zoneOffset(zone, local);
  return (Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours[0] === '-' ? -1 : 1)) * 60;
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

/** Told from a column's first cells. As Unix times, the likes of 2024013112 would be in the 2030s. */
export function findTimeNumbers(numbers: number[], cellCount: number): TimeNumbers | undefined {
  if (numbers.length < cellCount / 2) return 'strays';
  const spellsHour = (value: number): boolean => fromDigits(value * 1e4) > 0 && value > 1.99e9;
  return numbers.length > 0 && numbers.every(spellsHour) ? 'hours' : undefined;
}

/** Whether a time has a zone's name, an hour alone, no punctuation, or words other than English. */
export function isUncommonTime(text: string): boolean {
  const value = Number(text);
  if (!Number.isNaN(value)) return fromDigits(value) > 0 || fromDigits(value * 100) > 0;
  const common =
    /^(?:\d{1,4}[-/. ]\d\d?[-/.,] ?\d{1,4}|(?:[a-z]+,? )?(?:\d\d?[- ][a-z]+\.?|[a-z]+\.? +\d\d?)(?:[- ,]+(?:\d{4}|\d\d))?)(?:[T ,]+\d\d?:\d\d[\d:.]* ?(?:[ap]m)? ?(?:Z|UTC|GMT)?(?:[+-]\d\d:?\d*)?(?: \d{4})?)?$/i;
  const isRead = (order: DateOrder): boolean =>
    !Number.isNaN(new TimeReader(order).parseDate(text));
  return (isRead('day-first') || isRead('month-first')) && !common.test(text);
}

/** The order that `texts` prove, or else the one that is usual for their punctuation. */
export function guessDateOrder(texts: string[]): DateOrder {
  const reader = new TimeReader('month-first');
  for (const text of texts) if (/^\d\d?\D/.test(text)) reader.parseDate(text);
  const isDotted = texts.some((text) => /^\d\d?\.\d\d?\./.test(text));
  return reader.provenOrder ?? (isDotted ? 'day-first' : 'month-first');
}
