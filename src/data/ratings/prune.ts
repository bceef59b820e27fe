import type { Dataset } from '../../core/dataset';
import { mergeEvents, type Events } from '../../core/events';
import type { Core } from '../../core/kCore';
import { forEachRow } from '../../core/slices';
import { findColumn } from '../../core/sparse';
import type { Job } from '../../protocol/job';
import { trimmed } from './sortEvents';

export type IndexedEvents = Omit<Dataset, 'catalogue' | 'features'>;

/**
 * Only the events of the core's users and items, which are numbered anew in the same order. They
 * are moved in place, so `data` is used up.
 */
export async function keepCore(data: IndexedEvents, core: Core, job: Job): Promise<IndexedEvents> {
  const { events, ratings } = data;
  const { columns, values, times, traits, merging } = events;
  const newItems = new Uint32Array(events.columnCount);
  for (let item = 1; item < newItems.length; item++)
    newItems[item] = newItems[item - 1] + Math.sign(core.items[item - 1]);

  const ends = [0];
  let [size, hasRepeats] = [0, false];
  await forEachRow(events.offsets, job, (user, start, end) => {
    if (core.users[user] === 0) return;
    for (let at = start, previous = -1; at < end; at++) {
      const item = columns[at];
      const isRepeated = item === previous || (at + 1 < end && item === columns[at + 1]);
      previous = item;
      // A repeated pair that is below the threshold as a whole may pass it before a cut-off.
      const passes =
        merging.binarizeFrom === null ||
        isRepeated ||
        findColumn(ratings.columns, item, ratings.offsets[user], ratings.offsets[user + 1]) >= 0;
      if (core.items[item] === 0 || !passes) continue;
      hasRepeats ||= isRepeated;
      columns[size] = newItems[item];
      values[size] = values[at];
      if (times) times[size] = times[at];
      if (traits) traits[size] = traits[at];
      size++;
    }
    ends.push(size);
  });

  const userIds = data.userIds.filter((_, user) => core.users[user] > 0);
  const itemIds = data.itemIds.filter((_, item) => core.items[item] > 0);
  const shape = { rowCount: userIds.length, columnCount: itemIds.length };
  const kept = binarized(
    trimmed({ ...events, ...shape, offsets: Uint32Array.from(ends), hasRepeats }),
  );
  return { userIds, itemIds, events: kept, ratings: await mergeEvents(kept, job) };
}

/** Lone events that have passed the threshold need it no more, and can then be their own matrix. */
function binarized(events: Events): Events {
  if (events.hasRepeats || events.merging.binarizeFrom === null) return events;
  events.values.fill(1);
  return { ...events, merging: { ...events.merging, binarizeFrom: null } };
}
