// What a table's maker might have computed from the ratings, for a sample of items or users.
import type { SourceDataset } from '../../core/dataset';
import { forEachRow } from '../../core/slices';
import { columnLengths, rowLengths, type SparseMatrix } from '../../core/sparse';
import type { Leak, Side } from '../../protocol/featureReport';
import type { Job } from '../../protocol/job';

export type Rated = Pick<SourceDataset, 'ratings' | 'events' | 'testRatings'>;

export interface RatingSummary {
  leak: Leak;
  /** Item or user indices, which `values` and `noise` follow. */
  rows: number[];
  values: number[];
  /** The variance that each value has by chance, from which users happened to rate which items. */
  noise: number[];
}

interface Totals {
  count: number;
  sum: number;
  squares: number;
  byValue: Map<number, number>;
}

const SAMPLED_ROWS = 500;
/** With more different values than this, nobody keeps a count of each. */
const MOST_LEVELS = 11;

/** Of the pairs and of the events, with the test file's rows and without. */
export async function summariseRatings(
  { ratings, events, testRatings }: Rated,
  side: Side,
  hasRow: (index: number) => boolean,
  job: Job,
): Promise<RatingSummary[]> {
  const lengthsOf = { items: columnLengths, users: rowLengths };
  const counts = lengthsOf[side](ratings);
  const rated = [...counts.keys()].filter((index) => counts[index] > 0 && hasRow(index));
  const step = Math.ceil(rated.length / SAMPLED_ROWS);
  const rows = rated.filter((_, at) => at % step === 0);
  const others = lengthsOf[side === 'items' ? 'users' : 'items'](ratings).filter(Boolean).length;

  const summaries: RatingSummary[] = [];
  for (const own of events.hasRepeats ? [ratings, events] : [ratings]) {
    const totals = rows.map((): Totals => ({ count: 0, sum: 0, squares: 0, byValue: new Map() }));
    for (const matrix of testRatings ? [own, testRatings] : [own]) {
      await addUp(matrix, side, rows, totals, job);
      summaries.push(...summariesOf(rows, totals, others));
    }
  }
  return summaries;
}

async function addUp(
  { offsets, columns, values, rowCount, columnCount }: SparseMatrix,
  side: Side,
  rows: number[],
  totals: Totals[],
  job: Job,
): Promise<void> {
  const places = new Int32Array(side === 'items' ? columnCount : rowCount).fill(-1);
  rows.forEach((index, place) => (places[index] = place));
  await forEachRow(offsets, job, (user, start, end) => {
    for (let entry = start; entry < end; entry++) {
      const place = places[side === 'items' ? columns[entry] : user];
      if (place < 0) continue;
      const [own, value] = [totals[place], values[entry]];
      own.count++;
      own.sum += value;
      own.squares += value * value;
      if (own.byValue.size <= MOST_LEVELS)
        own.byValue.set(value, (own.byValue.get(value) ?? 0) + 1);
    }
  });
}

/** Counts vary as Poisson's do, and a mean by s² / n. Both vary less as n nears all `others`. */
function summariesOf(rows: number[], totals: Totals[], others: number): RatingSummary[] {
  const summary = (leak: Leak, of: (own: Totals) => [number, number]): RatingSummary => ({
    leak,
    rows,
    values: totals.map((own) => of(own)[0]),
    noise: totals.map((own) => of(own)[1] * Math.max(0.01, 1 - own.count / others)),
  });
  const counted = (count: number): [number, number] => [count, count];
  const scatter = ({ count, sum, squares }: Totals): number =>
    Math.max(0, squares - (sum * sum) / count);
  const freedom = totals.reduce((sum, { count }) => sum + count - 1, 0);
  const pooled = totals.reduce((sum, own) => sum + scatter(own), 0) / Math.max(1, freedom);
  const variance = (own: Totals): number =>
    own.count > 1 ? scatter(own) / (own.count - 1) : pooled;

  const counts = summary('leak-by-count', ({ count }) => counted(count));
  const levels = [...new Set(totals.flatMap(({ byValue }) => [...byValue.keys()]))];
  if (levels.length === 1) return [counts];
  return [
    summary('leak-by-mean', (own) => [own.sum / own.count, variance(own) / own.count]),
    counts,
    summary('leak-by-count', ({ sum, squares }) => [sum, squares]),
    ...(levels.length > MOST_LEVELS ? [] : levels).map((level) =>
      summary('leak-by-count', ({ byValue }) => counted(byValue.get(level) ?? 0)),
    ),
  ];
}
