// Events that came after a model was fitted, under its item indices.
import type { Dataset } from '../../core/dataset';
import { mergeEvents } from '../../core/events';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { HistoryEvent } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { quote } from '../findings/wording';
import { weighedValue, weighType } from '../ratings/eventWeigher';
import { RatingLog } from '../ratings/ratingLog';
import { sortEvents } from '../ratings/sortEvents';
import { TimeReader } from '../values/times';
import type { Weighing } from './weighing';

export interface FreshEvents extends Pick<Dataset, 'events' | 'ratings'> {
  /** False where the times are only the places of the events in their list. */
  areDates: boolean;
  findings: Finding[];
}

/** A model's items. An id that it lacks has a negative index. */
export interface KnownItems {
  count: number;
  indexOf(itemId: string): number;
}

/** `log` has indices into `itemIds`, and is sorted in place. Without times, its order is kept. */
export async function freshEvents(
  log: RatingLog,
  { userCount, itemIds }: { userCount: number; itemIds: string[] },
  known: KnownItems,
  merging: Pick<Weighing, 'mergeRule' | 'binarizeFrom'>,
  job: Job,
): Promise<FreshEvents> {
  const indices = itemIds.map((itemId) => known.indexOf(itemId));
  const areDates = log.times !== null;
  const times = (log.times ??= new Float64Array(log.length).map((_, at) => at));
  const { users, items, values, traits, length } = log;
  log.length = 0;
  for (let at = 0; at < length; at++) {
    if (indices[items[at]] < 0) continue;
    const to = log.length++;
    [users[to], items[to], values[to]] = [users[at], indices[items[at]], values[at]];
    times[to] = times[at];
    if (traits) traits[to] = traits[at];
  }
  const strangers = itemIds.filter((_, at) => indices[at] < 0);
  const findings =
    strangers.length > 0 ? [unknownItems(strangers, length - log.length, length)] : [];
  const shape = { rowCount: userCount, columnCount: known.count };
  const { events } = await sortEvents(log, shape, merging, job);
  return { events, ratings: await mergeEvents(events, job), areDates, findings };
}

function unknownItems(itemIds: string[], events: number, allEvents: number): Finding {
  const others = itemIds.length > 1 ? ` (and ${countOf(itemIds.length - 1, 'other')})` : '';
  return {
    code: 'unknown-history-items',
    severity: 2 * events >= allEvents ? 'warning' : 'info',
    message: `The model does not know item ${quote(itemIds[0])}${others}, so it passed over ${countOf(events, 'event')}.`,
  };
}

/** One person's events, as they were given in memory. */
export function eventsOfHistory(
  history: HistoryEvent[],
  known: KnownItems,
  weighing: Weighing,
  job: Job,
): Promise<FreshEvents> {
  const { hasValues, hasTypes, feedback, plainValue, eventRules } = weighing;
  const isTimed = history.some(({ time }) => time !== undefined);
  const log = new RatingLog(history.length, isTimed, hasTypes);
  const itemIndices = new Map<string, number>();
  const times = new TimeReader('month-first');
  for (const { itemId, value = plainValue, time, type: name } of history) {
    if (!Number.isFinite(Math.fround(value)))
      throw new UserError(`The value of item ${quote(itemId)} must be a number.`);
    const seconds = time === undefined ? NaN : times.parse(String(time));
    if (time !== undefined && Number.isNaN(seconds))
      throw new UserError(
        `The time of item ${quote(itemId)} is not a date: ${quote(String(time))}.`,
      );
    const type = hasTypes && name !== undefined ? weighType(name, eventRules) : null;
    if (type?.weight === 0) continue;
    const amount = hasValues || feedback !== 'interactions' ? value : Math.sign(value);
    if (!itemIndices.has(itemId)) itemIndices.set(itemId, itemIndices.size);
    log.add(0, itemIndices.get(itemId) ?? 0, type ? weighedValue(type, amount) : amount, seconds);
    if (type && log.traits) log.traits[log.length - 1] = type.traits;
  }
  return freshEvents(log, { userCount: 1, itemIds: [...itemIndices.keys()] }, known, weighing, job);
}
