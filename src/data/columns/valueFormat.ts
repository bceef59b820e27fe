import type { Feedback } from '../../protocol/datasetReport';
import type { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import type { Table } from '../tables/table';
import { detectDecimalMark, NumberReader, type DecimalMark } from '../values/numbers';
import { areSerialDates, findTimeNumbers, guessDateOrder, TimeReader } from '../values/times';
import type { DateOrder, TimeNumbers } from '../values/times';
import { typedReader, type Typing } from '../values/typedValues';
import { namesCounts } from './names';
import type { ColumnProfile, Profiles } from './profile';
import { holdsCounts } from './ratingEvidence';
import type { Roles } from './roleTypes';

/** How numbers and times are written. */
export interface Notation {
  decimal: DecimalMark;
  dateOrder: DateOrder;
  serialDates: boolean;
  timeNumbers?: TimeNumbers;
  /** Set where values are typed as "4 stars" or TRUE. */
  typing?: Typing;
}

/** What a table's values mean, and how they are written. */
export interface ValueFormat extends Notation {
  feedback: Feedback;
}

export function numberReader({ decimal, typing }: Notation): NumberReader {
  return new NumberReader(decimal, typing && typedReader(typing));
}

export function timeReader({ dateOrder, serialDates, timeNumbers }: Notation): TimeReader {
  return new TimeReader(dateOrder, serialDates, timeNumbers);
}

/** What the plain numbers in a column of times are. */
export function numbersAmongTimes({
  texts,
  numbers,
}: Pick<ColumnProfile, 'texts' | 'numbers'>): Pick<Notation, 'serialDates' | 'timeNumbers'> {
  const timeNumbers = findTimeNumbers(numbers, texts.length);
  return { serialDates: areSerialDates(numbers), timeNumbers };
}

export function chooseValueFormat(
  table: Table,
  { rating, time, event }: Roles,
  spec: DataSpec,
  profile: Profiles,
): ValueFormat {
  const times = time === null ? { texts: [], numbers: [] } : profile(time);
  const dates = {
    dateOrder: spec.dateOrder ?? guessDateOrder(times.texts),
    ...numbersAmongTimes(times),
  };
  if (rating === null) {
    const feedback = spec.feedback ?? (spec.duplicates === 'sum' ? 'counts' : 'interactions');
    if (feedback === 'ratings') {
      const fault = `has no rating column. Name one with ${setting('data.ratingCol')}, or leave out ${setting('data.feedback')}.`;
      throw fileError(table.file, fault);
    }
    return { feedback, decimal: spec.decimal ?? 'point', ...dates };
  }

  const values = profile(rating);
  const isCounts = event !== null || holdsCounts(table.columns[rating], values);
  const feedback = spec.feedback ?? (isCounts ? 'counts' : 'ratings');
  const format = { feedback, ...dates, typing: values.typing ?? undefined };
  const decimal = spec.decimal ?? detectDecimalMark(values.texts);
  if (typeof decimal === 'string') return { ...format, decimal };
  // Counts are whole, so a comma in one groups thousands.
  if (namesCounts(table.columns[rating])) return { ...format, decimal: 'point' };
  throw commaError(table, decimal.ambiguous);
}

export function commaError(table: Table, example: string): UserError {
  const fault = `has values such as ${quote(example)}, where the comma could be a decimal mark or group thousands. Settle it with ${setting('data.decimal', 'comma')} or ${setting('data.decimal', 'point')}.`;
  return fileError(table.file, fault);
}
