import type { Feedback } from '../../protocol/datasetReport';
import type { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import type { Table } from '../tables/table';
import { detectDecimalMark, type DecimalMark } from '../values/numbers';
import { areSerialDates, guessDateOrder, type DateOrder } from '../values/times';
import { namesCounts } from './names';
import type { Profiles } from './profile';
import type { Roles } from './roleTypes';

/** How numbers and times are written. */
export interface Notation {
  decimal: DecimalMark;
  dateOrder: DateOrder;
  serialDates: boolean;
}

/** What a table's values mean, and how they are written. */
export interface ValueFormat extends Notation {
  feedback: Feedback;
}

export function chooseValueFormat(
  table: Table,
  { rating, time }: Roles,
  spec: DataSpec,
  profile: Profiles,
): ValueFormat {
  const times = time === null ? { texts: [], numbers: [] } : profile(time);
  const dates = {
    dateOrder: spec.dateOrder ?? guessDateOrder(times.texts),
    serialDates: areSerialDates(times.numbers),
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
  const isCounts = namesCounts(table.columns[rating]) || values.isLongTailed;
  const feedback = spec.feedback ?? (isCounts ? 'counts' : 'ratings');
  const decimal = spec.decimal ?? detectDecimalMark(values.texts);
  if (typeof decimal === 'string') return { feedback, decimal, ...dates };
  // Counts are whole, so a comma in one groups thousands.
  if (namesCounts(table.columns[rating])) return { feedback, decimal: 'point', ...dates };
  throw commaError(table, decimal.ambiguous);
}

export function commaError(table: Table, example: string): UserError {
  const fault = `has values such as ${quote(example)}, where the comma could be a decimal mark or group thousands. Settle it with ${setting('data.decimal', 'comma')} or ${setting('data.decimal', 'point')}.`;
  return fileError(table.file, fault);
}
