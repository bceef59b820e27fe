import { basename } from 'node:path';
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { columnFindings } from './columnFindings';
import { columnLabel } from './wording';

/** What was decided about a file without being told. */
export function planFindings(plan: RatingsPlan, spec: DataSpec): Finding[] {
  const { table, roles, format, layout } = plan;
  const name = basename(table.file);
  const label = (column: number): string => columnLabel(table, column);
  const findings: Finding[] = [];

  if (table.dialect.skipLines > 0) {
    const message = `Passed over ${countOf(table.dialect.skipLines, 'line')} above the table in ${name}.`;
    findings.push({ code: 'lines-above-table', severity: 'info', message });
  }
  if (table.dialect.encoding === 'windows-1252' && spec.encoding === undefined) {
    const message = `${name} is not UTF-8, and was read as Windows-1252. If letters look wrong, name the encoding with ${setting('data.encoding')}.`;
    findings.push({ code: 'guessed-encoding', severity: 'info', message });
  }
  if (layout === 'wide' && spec.layout === undefined) {
    findings.push({
      code: 'wide-layout',
      severity: 'info',
      message: `${name} was read as a table of users by items, with a rating in each filled cell. If it has one row a rating, use ${setting('data.layout', 'long')}.`,
      action: { label: 'Read one rating a row', patch: { data: { layout: 'long' } } },
    });
  }
  if (plan.isGuessed) {
    const rating = roles.rating === null ? '' : `, and ${label(roles.rating)} as the rating`;
    const swapped = { userCol: table.columns[roles.item], itemCol: table.columns[roles.user] };
    findings.push({
      code: 'guessed-columns',
      severity: 'info',
      message: `Took ${label(roles.user)} as the user, ${label(roles.item)} as the item${rating}. If that is wrong, name them with ${setting('data.userCol')}, ${setting('data.itemCol')} and ${setting('data.ratingCol')}.`,
      action: { label: 'Swap users and items', patch: { data: swapped } },
    });
  }
  const hasNoValues = roles.rating === null && roles.event === null;
  if (hasNoValues && spec.ratingCol === undefined && format.feedback === 'interactions') {
    const message = `${name} has no rating column, so each row counts as one interaction. If it has one, name it with ${setting('data.ratingCol')}.`;
    findings.push({ code: 'no-rating-column', severity: 'info', message });
  }
  if (roles.rating !== null && format.feedback === 'counts' && spec.feedback === undefined) {
    findings.push({
      code: 'counts-recognised',
      severity: 'info',
      message: `The values in ${label(roles.rating)} look like counts, so they are taken as implicit feedback.`,
      action: { label: 'Treat them as ratings', patch: { data: { feedback: 'ratings' } } },
    });
  }
  return [...findings, ...columnFindings(plan, spec)];
}
