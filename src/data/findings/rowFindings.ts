import { basename } from 'node:path';
import type { MergeRule } from '../../core/events';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { RowCollector } from '../ratings/collectRows';
import { quote } from './wording';

const MERGED_BY: Record<MergeRule, string> = {
  latest: 'keeping the latest',
  first: 'keeping the first',
  sum: 'adding them up',
  mean: 'taking their mean',
  max: 'keeping the largest',
};

/** What happened to the rows of one file. */
export function rowFindings(rows: RowCollector, mergedDuplicates: number): Finding[] {
  const { plan, skipped, unreadTimes } = rows;
  const name = basename(plan.table.file);
  const findings = [...rows.scanFindings];
  if (skipped.count > 0) {
    const message = `Skipped ${countOf(skipped.count, 'row')} of ${name}, first at ${skipped.describeFirst()}.`;
    findings.push({ code: 'skipped-rows', severity: 'warning', message, source: skipped.source });
  }
  if (mergedDuplicates > 0) {
    const isEventLog = plan.roles.rating === null && plan.format.feedback === 'interactions';
    findings.push({
      code: 'merged-duplicates',
      severity: 'info',
      message: `Merged ${countOf(mergedDuplicates, 'repeated user-item row')} of ${name}, ${MERGED_BY[plan.mergeRule]}. Choose another way with ${setting('data.duplicates')}.`,
      action: isEventLog
        ? { label: 'Add them up', patch: { data: { duplicates: 'sum' } } }
        : undefined,
    });
  }
  if (unreadTimes.count > 0) {
    const message = `Kept ${countOf(unreadTimes.count, 'row')} of ${name} without a time, first at ${unreadTimes.describeFirst()}.`;
    findings.push({
      code: 'unread-times',
      severity: 'warning',
      message,
      source: unreadTimes.source,
    });
  }
  return [...findings, ...dateOrderFindings(rows), ...idFindings(rows)];
}

function dateOrderFindings({ plan, times }: RowCollector): Finding[] {
  if (plan.isDateOrderGiven || times.evidence.either === 0 || times.provenOrder) return [];
  const dateOrder = times.order === 'day-first' ? 'month-first' : 'day-first';
  return [
    {
      code: 'ambiguous-dates',
      severity: 'warning',
      message: `Dates like 01/02/2024 in ${basename(plan.table.file)} could be read either way, and were read ${times.order}. If that is wrong, use ${setting('data.dateOrder', dateOrder)}.`,
      action: { label: `Read dates ${dateOrder}`, patch: { data: { dateOrder } } },
    },
  ];
}

/** Spreadsheets and data frames turn ids into 12.0 or 1.2E+11, which may split or join them. */
function idFindings({ users, items }: RowCollector): Finding[] {
  const isDamaged = (id: string): boolean => id.includes('.') && /^\d+\.(0|\d+E\+\d+)$/i.test(id);
  const example = users.ids.find(isDamaged) ?? items.ids.find(isDamaged);
  if (example === undefined) return [];
  const message = `Ids such as ${quote(example)} look as if they were saved as decimal numbers. Ids are text and are kept as written, so "12.0" is not "12".`;
  return [{ code: 'decimal-ids', severity: 'info', message }];
}
