import { quote } from '../findings/wording';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { isDigit } from '../files/ascii';
import type { Row } from '../tables/row';
import { isMissingMark } from '../values/numbers';
import { isTotalsLabel } from './totalsRows';

/** Tells why a row cannot be a rating. */
export class RowCheck {
  private readonly user: number;
  private readonly item: number;
  private readonly widest: number;

  constructor(private readonly plan: RatingsPlan) {
    this.user = plan.roles.user;
    this.item = plan.roles.item;
    this.widest = plan.endsInFreeText ? Infinity : plan.table.columns.length;
  }

  /** Null for a good row. `value` is its rating, as it was parsed. */
  faultOf(row: Row, value: number): string | null {
    const { user, item } = this;
    const { bytes, starts, ends } = row;
    const isUsual =
      row.fault === null &&
      row.width <= this.widest &&
      Number.isFinite(Math.fround(value)) &&
      starts[user] < ends[user] &&
      starts[item] < ends[item] &&
      (isDigit(bytes[starts[user]]) || !this.plan.numericIds.user) &&
      (isDigit(bytes[starts[item]]) || !this.plan.numericIds.item);
    return isUsual ? null : this.examine(row, value);
  }

  private examine(row: Row, value: number): string | null {
    const { roles, table } = this.plan;
    if (row.fault !== null) return row.fault;
    if (row.width > this.widest) return `${row.width} fields, not ${table.columns.length}`;
    for (const role of ['user', 'item'] as const) {
      const id = row.text(roles[role]);
      if (id === '') return `no ${role} id`;
      // Among names, "NA" or "Total" may be a name. Among numbers, it is not.
      const isLabel =
        isMissingMark(id) ||
        isTotalsLabel(id) ||
        id.startsWith('#') ||
        id === table.columns[roles[role]];
      if (isLabel && this.plan.numericIds[role]) return `${quote(id)} is no ${role} id`;
    }
    if (roles.rating === null || Number.isFinite(Math.fround(value))) return null;
    const text = row.text(roles.rating);
    if (text === '') return 'no rating';
    return `the rating ${quote(text)} is ${Number.isNaN(value) ? 'not a number' : 'too large'}`;
  }
}
