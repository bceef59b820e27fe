// Columns that repeat the events themselves: who rated what, or when last.
import { findColumn, type SparseMatrix } from '../../core/sparse';
import type { Job } from '../../protocol/job';
import type { RatingSample } from './ratingSample';
import { total } from './ratingSummaries';

const FEWEST_CASES = 20;
const NEARLY_ALL = 0.9;
const DAY = 86_400;

/** Whether a row's terms are the ids of its raters, or of what it rated. Terms are in lower case. */
export function listsRatings(termsOf: (row: number) => string[], sample: RatingSample): boolean {
  const { rated, side, rows, counts, others } = sample;
  const terms = rows.map(termsOf);
  const wanted = new Set(terms.flat());
  const indices = new Map<string, number>();
  (side === 'items' ? rated.userIds : rated.itemIds).forEach((id, index) => {
    if (wanted.has(id.toLowerCase())) indices.set(id.toLowerCase(), index);
  });
  const pairs = terms.flatMap((own, place) =>
    own.flatMap((term) => indices.get(term) ?? []).map((other) => ({ place, other })),
  );
  const found = pairs.filter(({ place, other }) => {
    const [user, item] = side === 'items' ? [other, rows[place]] : [rows[place], other];
    return [rated.ratings, rated.testRatings].some((matrix) => matrix && has(matrix, user, item));
  });
  // Codes may be spelt like ids, and where most pairs are rated they would seem to be right.
  const byChance = total(pairs, ({ place }) => counts[place] / others);
  return (
    indices.size >= FEWEST_CASES &&
    found.length >= NEARLY_ALL * pairs.length &&
    found.length > 2 * byChance
  );
}

function has({ offsets, columns }: SparseMatrix, user: number, item: number): boolean {
  return findColumn(columns, item, offsets[user], offsets[user + 1]) >= 0;
}

/**
 * By place, the time of the last event. It is NaN where that is close to the first, since a
 * date of release or of joining honestly agrees with that one.
 */
export async function lastTimes(sample: RatingSample, job: Job): Promise<number[]> {
  const { events } = sample.rated;
  const { times } = events;
  if (!times) return [];
  const spans = sample.rows.map(() => ({ first: Infinity, last: -Infinity }));
  await sample.forEachEntry(events, job, (place, entry) => {
    const span = spans[place];
    if (times[entry] < span.first) span.first = times[entry];
    if (times[entry] > span.last) span.last = times[entry];
  });
  return spans.map(({ first, last }) => (last - first > 3 * DAY ? last : NaN));
}

/** Both by place. A date of export also agrees with the last times of the busy, but does not vary. */
export function tellsLastTimes(cells: number[], lasts: number[]): boolean {
  const known = [...lasts.keys()].filter((place) => Number.isFinite(lasts[place] - cells[place]));
  const right = known.filter((place) => Math.abs(lasts[place] - cells[place]) <= DAY);
  const days = new Set(right.map((place) => Math.floor(cells[place] / DAY)));
  return right.length >= Math.max(FEWEST_CASES, NEARLY_ALL * known.length) && days.size > 3;
}
