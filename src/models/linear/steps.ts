// The order of a user's events. Those at one time are a basket, which is one step and has no order.
import type { Dataset } from '../../core/dataset';
import { forEachEvent } from '../../core/events';
import type { Tensors } from '../../core/storedModel';
import type { Job } from '../../protocol/job';

/** For each time, how many different times are later. NaN is the oldest. */
export function stepsBackOf(times: ArrayLike<number>): Uint32Array {
  const known = new Float64Array(times).map((time) => (Number.isNaN(time) ? -Infinity : time));
  const sorted = known.slice().sort();
  let count = 0;
  for (const time of sorted) if (count === 0 || time !== sorted[count - 1]) sorted[count++] = time;
  const steps = new Uint32Array(known.length);
  for (let at = 0; at < known.length; at++) {
    let low = 0;
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < known[at]) low = middle + 1;
      else high = middle;
    }
    steps[at] = count - 1 - low;
  }
  return steps;
}

/** Visits each user's events, as entries of the ratings and their steps back. */
export async function forEachSequence(
  data: Dataset,
  job: Job,
  visit: (entries: number[], stepsBack: Uint32Array) => void,
): Promise<void> {
  const { times } = data.events;
  let entries: number[] = [];
  let ownTimes: number[] = [];
  let current = 0;
  await forEachEvent(data, job, (event, entry, user) => {
    if (user !== current) {
      visit(entries, stepsBackOf(ownTimes));
      [entries, ownTimes, current] = [[], [], user];
    }
    entries.push(entry);
    ownTimes.push(times ? times[event] : NaN);
  });
  visit(entries, stepsBackOf(ownTimes));
}

const known = new WeakMap<Dataset, Tensors>();

/** With times, `stepsBack` has the steps back of each rating's latest event. */
export async function stepTensors(data: Dataset, job: Job): Promise<Tensors> {
  if (!data.events.times) return {};
  const tensors = known.get(data);
  if (tensors) return tensors;
  const stepsBack = new Float32Array(data.ratings.values.length);
  await forEachSequence(data, job, (entries, steps) => {
    // A pair's events come oldest first.
    for (let at = 0; at < entries.length; at++) stepsBack[entries[at]] = steps[at];
  });
  known.set(data, { stepsBack });
  return { stepsBack };
}
