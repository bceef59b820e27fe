import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import { ItemDetails } from '../catalogue/itemDetails';
import { compileFilters, type RowTest } from '../filters/rowTest';
import { LineLog } from '../findings/lineLog';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { NumberBlock } from '../tables/numberBlock';
import type { Row } from '../tables/row';
import { isMissingMark, MARK_BYTES, NumberReader } from '../values/numbers';
import { TimeReader } from '../values/times';
import { IdTable } from './idTable';
import { RatingLog } from './ratingLog';
import { RowCheck } from './rowCheck';
import { Sampler } from './sampler';

interface CollectOptions {
  /** The items that pass the filters on the catalogue, if there are any such filters. */
  allowedItems: IdTable | null;
  sample?: { fraction: number; seed: number };
}

/** Takes a file's rows one by one through the steps that need no other row, and logs those left. */
export class RowCollector {
  readonly log: RatingLog;
  readonly users = new IdTable();
  readonly items = new IdTable();
  readonly times: TimeReader;
  /** Titles and categories from the ratings file itself. */
  readonly details: ItemDetails;
  readonly sampler: Sampler | null;
  readonly skipped: LineLog;
  readonly unreadTimes: LineLog;
  readonly emptyCells: number[];
  readonly leftOut = { where: 0, dropValues: 0 };
  scanFindings: Finding[] = [];

  private readonly numbers: NumberReader;
  private readonly check: RowCheck;
  private readonly where: RowTest;
  private readonly block: NumberBlock;
  private readonly allowedItems: IdTable | null;
  private readonly hasFilters: boolean;

  constructor(
    readonly plan: RatingsPlan,
    { allowedItems, sample }: CollectOptions,
  ) {
    const { table, roles, format, filters } = plan;
    this.log = new RatingLog(table.estimatedRows * (sample?.fraction ?? 1), roles.time !== null);
    this.times = new TimeReader(format.dateOrder, format.serialDates);
    this.details = new ItemDetails(plan.detailColumns);
    this.skipped = new LineLog(table.file);
    this.unreadTimes = new LineLog(table.file);
    this.emptyCells = table.columns.map(() => 0);
    this.numbers = new NumberReader(format.decimal);
    this.block = new NumberBlock(
      table.columns.length,
      [roles.user, roles.item],
      MARK_BYTES[format.decimal],
      (rowCount) => this.takeBlock(rowCount),
    );
    this.check = new RowCheck(plan);
    this.where = compileFilters(filters, table, format);
    this.sampler = sample
      ? new Sampler(sample.fraction, sample.seed, this.users.ids, this.items.ids)
      : null;
    this.allowedItems = allowedItems;
    this.hasFilters = filters.length > 0 || allowedItems !== null || plan.dropValues.length > 0;
  }

  async run(job: Job): Promise<this> {
    const { table, roles } = this.plan;
    const { user, item, rating, time } = roles;
    const wanted = [user, item, rating, time, ...this.details.columns, ...this.where.columns];
    this.scanFindings = await table.scan(
      wanted.filter((column) => column !== null),
      (row) => this.take(row),
      job,
      this.hasFilters || this.details.columns.length > 0 ? undefined : this.block,
    );
    return this;
  }

  /** Rows of plain numbers cannot be faulty, so there is nothing to check. */
  private takeBlock(rowCount: number): void {
    const { users, items, times, log, sampler } = this;
    const { cells, width } = this.block;
    const { user, item, rating, time } = this.plan.roles;
    let userKey = 0;
    let userIndex = 0;
    for (let at = 0; at < rowCount * width; at += width) {
      if (cells[at + user] !== userKey)
        userIndex = users.internDigits((userKey = cells[at + user] | 0));
      const itemIndex = items.internDigits(cells[at + item] | 0);
      if (sampler !== null && !sampler.keeps(userIndex, itemIndex)) continue;
      const value = rating === null ? 1 : cells[at + rating];
      log.add(userIndex, itemIndex, value, time === null ? 0 : times.fromNumber(cells[at + time]));
    }
  }

  private take(row: Row): void {
    const { roles } = this.plan;
    const { emptyCells } = this;
    for (let column = 0; column < emptyCells.length; column++) {
      if (row.isEmpty(column)) emptyCells[column]++;
    }
    const value = roles.rating === null ? 1 : this.numbers.read(row, roles.rating);
    const fault = this.check.faultOf(row, value);
    if (fault !== null) return this.skip(row, fault);
    if (this.hasFilters && !this.passesFilters(row, value)) return;

    const userIndex = this.users.intern(row, roles.user);
    const itemIndex = this.items.intern(row, roles.item);
    if (this.details.columns.length > 0) this.details.learn(itemIndex, row);
    if (this.sampler !== null && !this.sampler.keeps(userIndex, itemIndex)) return;
    const time = roles.time === null ? 0 : this.times.read(row, roles.time);
    if (Number.isNaN(time) && roles.time !== null) this.noteUnreadTime(row, roles.time);
    this.log.add(userIndex, itemIndex, value, time);
  }

  private passesFilters(row: Row, value: number): boolean {
    const { roles, dropValues } = this.plan;
    const isAllowed = this.allowedItems?.has(row, roles.item) ?? true;
    if (!isAllowed || !this.where.passes(row)) this.leftOut.where++;
    else if (dropValues.includes(Math.fround(value))) this.leftOut.dropValues++;
    else return true;
    return false;
  }

  private skip(row: Row, fault: string): void {
    this.skipped.add(row.line, fault);
    const { user, item, rating } = this.plan.roles;
    for (const column of [user, item, rating]) {
      if (column !== null && !row.isEmpty(column) && isMissingMark(row.text(column))) {
        this.emptyCells[column]++;
      }
    }
  }

  private noteUnreadTime(row: Row, column: number): void {
    if (row.isEmpty(column)) return;
    if (isMissingMark(row.text(column))) this.emptyCells[column]++;
    else this.unreadTimes.add(row.line, 'the time is not a date or a number');
  }
}

/** Reads the file: twice, if dates further down disprove the order that its head suggested. */
export async function collectRows(
  plan: RatingsPlan,
  options: CollectOptions,
  job: Job,
): Promise<RowCollector> {
  const rows = await new RowCollector(plan, options).run(job);
  const dateOrder = rows.times.provenOrder ?? plan.format.dateOrder;
  if (plan.isDateOrderGiven || dateOrder === plan.format.dateOrder) return rows;
  return new RowCollector({ ...plan, format: { ...plan.format, dateOrder } }, options).run(job);
}
