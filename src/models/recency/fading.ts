// An event counts 2^(−age / halfLife), with ages in days from the end of the training events.
import type { Dataset } from '../../core/dataset';
import { forEachEvent, quantile, sortedTimes, type Events } from '../../core/events';
import { oncePer } from '../../core/lazy';
import type { Job } from '../../protocol/job';
import { around, type SearchRange } from '../searchRange';
import { TRENDING } from './definition';

export const DAY = 86_400;
/** Not the very last event, whose time may be a slip such as the year 2099. */
export const PRESENT = 0.999;

const sampledTimes = oncePer((events: Events) => sortedTimes(events, 100_000));

/** Around the age of the event that has this share of all events after it. */
export function halfLives({ events }: Dataset, newerShare: number): SearchRange {
  const times = sampledTimes(events);
  return halfLivesFrom((share) => quantile(times, share), newerShare);
}

/** `timeAt` is asked for the quantiles at 0, 1 − `newerShare` and PRESENT. */
export function halfLivesFrom(timeAt: (share: number) => number, newerShare: number): SearchRange {
  const ageAt = (share: number): number => (timeAt(PRESENT) - timeAt(share)) / DAY;
  return around(ageAt(1 - newerShare) || ageAt(0) / 2 || 1, 2, TRENDING.parameters.halfLife);
}

/** The time that ages are counted from, or undefined without times. */
export function presentOf({ events }: Dataset): number | undefined {
  return quantile(sampledTimes(events), PRESENT);
}

/** How much an event of this age, in seconds, counts. */
export function faded(age: number, halfLife: number): number {
  return Math.exp((Math.LN2 / (halfLife * DAY)) * Math.min(0, -age));
}

/** Visits each event that shows interest, with its entry of the ratings and how much it counts. */
export function forEachFaded(
  data: Dataset,
  { halfLife, implicitPrefs }: { halfLife: number; implicitPrefs: boolean },
  job: Job,
  visit: (entry: number, weight: number, value: number) => void,
): Promise<void> {
  const { times, values } = data.events;
  const [earliest = 0, present = 0] = [sampledTimes(data.events).at(0), presentOf(data)];
  return forEachEvent(data, job, (event, entry) => {
    if (implicitPrefs && (values[event] <= 0 || data.ratings.values[entry] <= 0)) return;
    const time = times === null || Number.isNaN(times[event]) ? earliest : times[event];
    visit(entry, faded(present - time, halfLife), values[event]);
  });
}
