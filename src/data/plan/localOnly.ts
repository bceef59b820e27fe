import { basename } from 'node:path';
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { findColumn } from '../columns/findColumn';
import { FEWEST_TELLING_ROWS, profileColumns } from '../columns/profile';
import { columnLabel, quote } from '../findings/wording';
import { mayBeConstant } from '../ratings/constantValues';
import { isTotalsLabel } from '../ratings/totalsRows';
import type { Table } from '../tables/table';
import { isUncommonTime } from '../values/times';
import type { RatingsPlan } from './ratingsPlan';

/** Something that only this reader follows, and that another back end must refuse. */
export interface LocalOnly {
  /** Such as `the types of event in "action"`. */
  what: string;
  /** The way round it, as an instruction. */
  remedy: string;
}

export function findLocalForm({ file, localForm }: Table): LocalOnly[] {
  if (localForm === undefined) return [];
  const remedy = 'Save it as CSV or Parquet with one row a record';
  return [{ what: `${basename(file)}, which is ${localForm}`, remedy }];
}

/** As far as the head of the file shows. */
export function findLocalOnly(plan: RatingsPlan, spec: DataSpec): LocalOnly[] {
  const { table, roles, format, filters } = plan;
  const { rating, time, event } = roles;
  const profile = profileColumns(table);
  const found = findLocalForm(plan.original);
  if (event !== null) {
    found.push({
      what: `the types of event in ${columnLabel(table, event)}`,
      remedy: `Count every row alike with ${setting('data.eventCol', 'none')}, choosing the rows with ${setting('data.where')}`,
    });
  }
  if (rating !== null && format.typing) {
    const what = `the words and signs in ${columnLabel(table, rating)}`;
    found.push({ what, remedy: 'Write the values as plain numbers' });
  }
  if (rating !== null && format.feedback === 'ratings' && mayBeConstant(plan, spec)) {
    const { distinct, texts } = profile(rating);
    if (distinct === 1 && texts.length >= FEWEST_TELLING_ROWS) {
      const what = `${columnLabel(table, rating)}, whose first values are all the same`;
      found.push({ what, remedy: `Say what they are with ${setting('data.feedback')}` });
    }
  }
  const filtered = filters.filter(({ compareAs }) => compareAs === 'time');
  for (const column of [time, ...filtered.map(({ field }) => findColumn(table.columns, field))]) {
    if (column === null || column === undefined) continue;
    const { texts, numbers } = profile(column);
    const numbersAre = column === time ? format.timeNumbers : undefined;
    const example =
      numbersAre !== undefined && numbers.length > 0
        ? String(numbers[0])
        : texts.find(isUncommonTime);
    if (example === undefined) continue;
    found.push({
      what: `times such as ${quote(example)} in ${columnLabel(table, column)}`,
      remedy: `Write them like 2024-01-31 12:00:00, or do without them with ${setting('data.timeCol', 'none')}`,
    });
  }
  if (!plan.numericIds.user && isTotalsLabel(table.sample.at(-1)?.[roles.user] ?? '')) {
    found.push({ what: 'the row of totals', remedy: 'Take that row out of the file' });
  }
  return found;
}
