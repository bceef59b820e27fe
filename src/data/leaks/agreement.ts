// An honest column may know how good or how popular an item is, however well. It cannot know the
// chance part of the item's observed mean or count. A column that does was computed from them.
import { total, type Estimate } from './ratingSummaries';

/** A column's cell, beside a summary of the same item's or user's ratings. */
export interface Point extends Estimate {
  cell: number;
}

const LEAST_CORRELATION = 0.8;
/** A column made from twice as many ratings as we have leaves half of the noise unexplained. */
const MOST_NOISE_LEFT = 0.6;
const STANDARD_ERRORS = 5;
const FEWEST_CLOSE_PAIRS = 20;
const MOST_DISORDER = 0.02;
/** Two pairs in three are in order at a correlation of about 0.5. */
const LOOSE_DISORDER = 1 / 3;

/** Whether a line through the points leaves less error than chance alone must leave. */
export function explainsNoise(points: Point[]): boolean {
  const sum = (of: (point: Point) => number): number => total(points, of);
  const meanCell = sum(({ cell }) => cell) / points.length;
  const meanValue = sum(({ value }) => value) / points.length;
  const spread = sum(({ value }) => (value - meanValue) ** 2);
  const explained =
    sum(({ cell, value }) => (cell - meanCell) * (value - meanValue)) ** 2 /
    sum(({ cell }) => (cell - meanCell) ** 2);
  if (!(explained > LEAST_CORRELATION ** 2 * spread)) return false;

  // For an honest column, error / noise is at least a χ² over its degrees of freedom
  // (Satterthwaite's, less the line's two), whose logarithm has a variance of 2 / freedom.
  const noise = sum((point) => point.noise);
  const freedom = noise ** 2 / sum((point) => point.noise ** 2) - 2;
  const byChance = Math.exp(-STANDARD_ERRORS * Math.sqrt(2 / freedom));
  return freedom >= 2 && spread - explained < Math.min(MOST_NOISE_LEFT, byChance) * noise;
}

/**
 * Whether the column orders even those pairs rightly that differ by under half a standard error,
 * as a rounded value, a logarithm or a rank does.
 */
export function keepsOrder(points: Point[]): boolean {
  // Most columns are plainly out of order after a few rows.
  if (disorderOf(points.slice(0, 50)).share > 5 * MOST_DISORDER) return false;
  const close = disorderOf(points, (a, b) => 4 * (a.value - b.value) ** 2 < a.noise + b.noise);
  return (
    close.pairs >= FEWEST_CLOSE_PAIRS &&
    close.share <= MOST_DISORDER &&
    disorderOf(points).share <= MOST_DISORDER / 4
  );
}

/** Whether the two rise or fall together at all, as honest columns may too. */
export function goesWith(points: Point[]): boolean {
  const { pairs, share } = disorderOf(points);
  return pairs > 0 && share <= LOOSE_DISORDER;
}

/** Of the pairs that are not tied, the share that runs against the others. */
function disorderOf(
  points: Point[],
  counts: (a: Point, b: Point) => boolean = () => true,
): { pairs: number; share: number } {
  let [rising, pairs] = [0, 0];
  for (let second = 1; second < points.length; second++) {
    for (let first = 0; first < second; first++) {
      const [a, b] = [points[first], points[second]];
      const gap = b.value - a.value;
      if (a.cell === b.cell || Math.abs(gap) < 1e-6 || !counts(a, b)) continue;
      pairs++;
      if (gap * (b.cell - a.cell) > 0) rising++;
    }
  }
  return { pairs, share: Math.min(rising, pairs - rising) / Math.max(1, pairs) };
}
