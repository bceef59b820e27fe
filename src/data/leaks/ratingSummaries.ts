// What a table's maker might have computed from the ratings, for a sample of items or users.
import type { Leak } from '../../protocol/featureReport';
import type { Job } from '../../protocol/job';
import type { RatingSample } from './ratingSample';

/** `noise` is the variance that the value has by chance, from who happened to rate what. */
export interface Estimate {
  value: number;
  noise: number;
}

export interface RatingSummary {
  leak: Leak;
  /** By place in the sample. */
  estimates: Estimate[];
}

interface Moments {
  count: number;
  sum: number;
  squares: number;
}

interface Totals extends Moments {
  byValue: Map<number, number>;
}

/** With more different values than this, nobody keeps a count of each. */
const MOST_LEVELS = 11;
/** A "weighted rating" adds so many average ratings to an item's own. One of these is near enough. */
const PRIOR_COUNTS = [0, 3, 10, 30, 100];

/** Of the pairs and of the events, with the test file's rows and without. */
export async function summariseRatings(sample: RatingSample, job: Job): Promise<RatingSummary[]> {
  const { ratings, events, testRatings } = sample.rated;
  const summaries: RatingSummary[] = [];
  for (const own of events.hasRepeats ? [ratings, events] : [ratings]) {
    const totals = sample.rows.map((): Totals => ({
      count: 0,
      sum: 0,
      squares: 0,
      byValue: new Map(),
    }));
    for (const matrix of testRatings ? [own, testRatings] : [own]) {
      await sample.forEachEntry(matrix, job, (place, entry) =>
        add(totals[place], matrix.values[entry]),
      );
      summaries.push(...summariesOf(totals, sample.others));
    }
  }
  return summaries;
}

function add(totals: Totals, value: number): void {
  const { byValue } = totals;
  totals.count++;
  totals.sum += value;
  totals.squares += value * value;
  if (byValue.size <= MOST_LEVELS) byValue.set(value, (byValue.get(value) ?? 0) + 1);
}

function summariesOf(totals: Totals[], others: number): RatingSummary[] {
  // Less is left to chance as an item's raters near all the users that there are.
  const summary = (leak: Leak, estimates: Estimate[]): RatingSummary => ({
    leak,
    estimates: estimates.map(({ value, noise }, place) => ({
      value,
      noise: noise * Math.max(0.01, 1 - totals[place].count / others),
    })),
  });
  /** Counts vary as Poisson's do. */
  const counted = (countOf: (own: Totals) => number): RatingSummary =>
    summary(
      'leak-by-count',
      totals.map(countOf).map((count) => ({ value: count, noise: count })),
    );
  const shareFrom = (level: number): Moments[] =>
    totals.map(({ count, byValue }) => {
      const sum = total([...byValue], ([value, times]) => (value >= level ? times : 0));
      return { count, sum, squares: sum };
    });

  const values = [...new Set(totals.flatMap(({ byValue }) => [...byValue.keys()]))];
  if (values.length === 1) return [counted(({ count }) => count)];
  const levels = values.length > MOST_LEVELS ? [] : values;
  return [
    counted(({ count }) => count),
    ...PRIOR_COUNTS.map((priorCount) => summary('leak-by-mean', means(totals, priorCount))),
    summary(
      'leak-by-count',
      totals.map(({ sum, squares }) => ({ value: sum, noise: squares })),
    ),
    ...levels.map((level) => counted(({ byValue }) => byValue.get(level) ?? 0)),
    ...levels.map((level) => summary('leak-by-mean', means(shareFrom(level), 0))),
    summary('leak-by-spread', deviations(totals)),
  ];
}

/** (Σ + mμ) / (n + m), which varies by n s² / (n + m)². */
function means(all: Moments[], priorCount: number): Estimate[] {
  const overall = total(all, ({ sum }) => sum) / total(all, ({ count }) => count);
  const pooled = pooledVariance(all);
  return all.map((own) => ({
    value: (own.sum + priorCount * overall) / (own.count + priorCount),
    noise: (own.count * (own.count > 1 ? variance(own) : pooled)) / (own.count + priorCount) ** 2,
  }));
}

/** s, which varies by about σ² / 2(n − 1), and is NaN for a single rating. */
function deviations(all: Moments[]): Estimate[] {
  const pooled = pooledVariance(all);
  return all.map((own) => ({
    value: own.count > 1 ? Math.sqrt(variance(own)) : NaN,
    noise: pooled / (2 * (own.count - 1)),
  }));
}

const scatter = ({ count, sum, squares }: Moments): number =>
  Math.max(0, squares - (sum * sum) / count);

const variance = (own: Moments): number => scatter(own) / (own.count - 1);

function pooledVariance(all: Moments[]): number {
  const freedom = total(all, ({ count }) => count - 1);
  return total(all, scatter) / Math.max(1, freedom);
}

export function total<T>(list: T[], of: (entry: T) => number): number {
  return list.reduce((sum, entry) => sum + of(entry), 0);
}
