import { countOf, formatCount, formatNumber } from '../../src/protocol/format';
import type { Item, ModelSummary, Scored } from '../../src/protocol/inspection';

export const itemName = ({ item, title }: Item): string => title ?? `Item ${item}`;

/** Scores that only order items are never called ratings. */
export function scoreLabel({ predictsRatings }: ModelSummary): string {
  return predictsRatings ? 'Predicted rating' : 'Score';
}

/** The figure beside an entry. A pick's own score is no rating, so its prediction stands there. */
export const shownScore = ({ prediction, score }: Scored): number => prediction ?? score;

export function scoreText({ predictsRatings }: ModelSummary, score: number): string {
  return Number.isInteger(score) && !predictsRatings
    ? formatCount(score)
    : formatNumber(score, predictsRatings ? 2 : 3);
}

/** A generous rater's list can be all fives, and would seem to be in no order. */
export function cappedText(summary: ModelSummary, entries: Scored[]): string | undefined {
  const capped = entries.filter(
    ({ score, rawScore }) => rawScore > score && score === summary.scale?.max,
  );
  if (capped.length < 2) return undefined;
  return `The first ${capped.length} are capped at ${scoreText(summary, capped[0].score)}, and ordered by their uncapped scores.`;
}

/** False for a Spark model that was imported without its ratings: every count would be zero. */
export const hasHistory = ({ ratings }: ModelSummary): boolean => ratings > 0;

/** False for plain interactions, whose values are all the same. */
export function hasAmounts({ hasRatings, scale }: ModelSummary): boolean {
  return hasRatings || scale?.min !== scale?.max;
}

export const historyTitle = (summary: ModelSummary): string =>
  hasAmounts(summary) ? 'Favourites' : 'History';

/** What two items, or two users, have in common: as a noun to count, and as a heading. */
export function overlapWords(
  { hasRatings }: ModelSummary,
  of: 'items' | 'users',
): { noun: string; label: string } {
  if (hasRatings) return { noun: 'co-rating', label: 'Co-ratings' };
  const shared = of === 'items' ? 'user' : 'item';
  return { noun: `shared ${shared}`, label: `Shared ${shared}s` };
}

export function itemCountText(summary: ModelSummary, count: number): string {
  return hasHistory(summary) ? countOf(count, summary.hasRatings ? 'rating' : 'user') : '';
}

export function userCountText(summary: ModelSummary, count: number): string {
  return hasHistory(summary) ? countOf(count, summary.hasRatings ? 'rating' : 'item') : '';
}
