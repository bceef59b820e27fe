// People who are served from their events, with no fitting.
import type { Dataset } from '../core/dataset';
import { findColumn, rowOf } from '../core/sparse';
import { stepsBackOf } from './linear/steps';
import type { Histories, History, Recommender } from './recommender';

/** Without `areDates`, the events' times give only their order. */
export function historiesOf({
  events,
  ratings,
  areDates,
}: Pick<Dataset, 'events' | 'ratings'> & { areDates: boolean }): Histories {
  function historyAt(row: number): History {
    const { columns, values } = rowOf(ratings, row);
    const own: Required<History>['events'] = [];
    for (let at = events.offsets[row]; at < events.offsets[row + 1]; at++) {
      const entry = findColumn(columns, events.columns[at]);
      if (entry >= 0)
        own.push({ entry, value: events.values[at], time: events.times?.[at] ?? NaN });
    }
    const stepsBack = new Float32Array(columns.length);
    // A pair's events come oldest first.
    stepsBackOf(own.map(({ time }) => time)).forEach(
      (steps, at) => (stepsBack[own[at].entry] = steps),
    );
    if (!areDates) for (const event of own) event.time = NaN;
    return { columns, values, stepsBack, events: own };
  }
  return { ratings, of: historyAt };
}

export function onlyHistory(history: History, itemCount: number): Histories {
  const { columns, values } = history;
  const offsets = Uint32Array.of(0, columns.length);
  const ratings = { rowCount: 1, columnCount: itemCount, offsets, columns, values };
  return { ratings, of: () => history };
}

/** The recommender, with the rows of `histories` for its users. */
export function overHistories(recommender: Recommender, histories: Histories): Recommender {
  return {
    forUser: (row) => recommender.forHistory(histories.of(row)),
    forHistory: (history) => recommender.forHistory(history),
    ...recommender.blocksOf?.(histories),
  };
}
