// An honest column may know how good or how popular an item is, however well. It cannot know the
// chance part of the item's observed mean or count. A column that does was computed from them.
import type { Leak } from '../../protocol/featureReport';
import type { RatingSummary } from './ratingSummaries';

interface Point {
  cell: number;
  value: number;
  noise: number;
}

const LEAST_CORRELATION = 0.8;
/** A column made from twice as many ratings as we have leaves half of the noise unexplained. */
const MOST_NOISE_LEFT = 0.6;
const STANDARD_ERRORS = 5;
const FEWEST_CLOSE_PAIRS = 20;
const MOST_DISORDER = 0.02;

/** `numbers` are by item or user index. */
export function findLeak(numbers: Float64Array, summaries: RatingSummary[]): Leak | null {
  const found = summaries.find(({ rows, values, noise }) => {
    const points = rows
      .map((row, at) => ({ cell: numbers[row], value: values[at], noise: noise[at] }))
      .filter(({ cell }) => Number.isFinite(cell));
    return explainsNoise(points) || keepsOrder(points);
  });
  return found?.leak ?? null;
}

/** Whether a line through the points leaves less error than chance alone must leave. */
function explainsNoise(points: Point[]): boolean {
  const sum = (of: (point: Point) => number): number =>
    points.reduce((total, point) => total + of(point), 0);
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
function keepsOrder(points: Point[]): boolean {
  const all = { rising: 0, falling: 0 };
  const close = { rising: 0, falling: 0 };
  const isOrdered = ({ rising, falling }: typeof all, share: number): boolean =>
    Math.min(rising, falling) <= share * (rising + falling);
  for (let second = 1; second < points.length; second++) {
    const b = points[second];
    for (let first = 0; first < second; first++) {
      const a = points[first];
      const gap = b.value - a.value;
      if (a.cell === b.cell || Math.abs(gap) < 1e-6) continue;
      const way = gap * (b.cell - a.cell) > 0 ? 'rising' : 'falling';
      all[way]++;
      if (4 * gap * gap < a.noise + b.noise) close[way]++;
    }
    // Most columns are plainly out of order after a few rows.
    if (second === 50 && !isOrdered(all, 5 * MOST_DISORDER)) return false;
  }
  return (
    close.rising + close.falling >= FEWEST_CLOSE_PAIRS &&
    isOrdered(close, MOST_DISORDER) &&
    isOrdered(all, MOST_DISORDER / 4)
  );
}
