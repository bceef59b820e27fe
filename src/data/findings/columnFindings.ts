// What was made of the columns that could have had a role, and what was left of them.
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { formatPercent } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import { endsInDate, rankName } from '../columns/names';
import { profileColumns } from '../columns/profile';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { columnLabel, quote } from './wording';

/** Two numbers with a date's or a clock's punctuation between them, and then more. */
const TIME_LIKE = /\d[-/.年]\d\d?[-/.月]\d|\d:\d\d/;

export function columnFindings(plan: RatingsPlan, spec: DataSpec): Finding[] {
  return [
    ...anonymousFindings(plan),
    ...passedOverFindings(plan),
    ...typingFindings(plan),
    ...(plan.roles.time === null && spec.timeCol === undefined ? lostTimeFindings(plan) : []),
  ];
}

function anonymousFindings({ table, roles, anonymous }: RatingsPlan): Finding[] {
  if (!anonymous) return [];
  const { user, standIn, share } = anonymous;
  const lack = `${formatPercent(share, 0)} of the first rows have no ${columnLabel(table, user)}`;
  const other = roles.user === user ? standIn : user;
  const userCol = table.columns[other];
  const message =
    roles.user === user
      ? `${lack}, and are skipped. To keep them, let ${columnLabel(table, other)} stand for the user with ${setting('data.userCol', userCol)}.`
      : `${lack}, so ${columnLabel(table, roles.user)} stands for the user. For the known users alone, use ${setting('data.userCol', userCol)}.`;
  const action = { label: `Take ${quote(userCol)} as the user`, patch: { data: { userCol } } };
  return [{ code: 'anonymous-users', severity: 'warning', message, action }];
}

function passedOverFindings({ table, passedOver }: RatingsPlan): Finding[] {
  return passedOver.map(({ column, doubt }) => {
    const ratingCol = table.columns[column];
    return {
      code: 'not-a-rating',
      severity: rankName(ratingCol, 'rating') < Infinity ? 'warning' : 'info',
      message: `Did not take ${columnLabel(table, column)} as the rating or count, since it ${doubt}. To use it anyway, name it with ${setting('data.ratingCol')}.`,
      action: { label: `Use ${quote(ratingCol)}`, patch: { data: { ratingCol } } },
    };
  });
}

function typingFindings({ table, roles, format: { typing } }: RatingsPlan): Finding[] {
  if (!typing || roles.rating === null) return [];
  const how =
    typing.kind === 'verdicts'
      ? 'as 1 for a yes or a like, and 0 for a no or a dislike'
      : `as numbers, with any fractions and percentages out of ${typing.outOf}`;
  const message = `The words and signs in ${columnLabel(table, roles.rating)} were read ${how}.`;
  return [{ code: 'typed-values', severity: 'info', message }];
}

function lostTimeFindings({ table, roles, layout }: RatingsPlan): Finding[] {
  if (layout === 'wide') return [];
  const profile = profileColumns(table);
  const looksLikeTime = (name: string, column: number): boolean =>
    !Object.values(roles).includes(column) &&
    profile(column).texts.length > 0 &&
    (rankName(name, 'time') < Infinity ||
      endsInDate(name) ||
      profile(column).mostly((text) => text.length < 60 && TIME_LIKE.test(text), 0.5));
  const column = table.columns.findIndex(looksLikeTime);
  if (column < 0) return [];
  const message = `The rows have no times: ${columnLabel(table, column)} looks like a time, but too many of its values, such as ${quote(profile(column).texts[0])}, are no dates that can be read. Write them like 2024-01-31 12:00, or name the column with ${setting('data.timeCol')}.`;
  return [{ code: 'unread-time-column', severity: 'warning', message }];
}
