import { countOf, formatCount, formatNumber } from '../../src/protocol/format';
import type { Item, ModelSummary } from '../../src/protocol/inspection';

export const itemName = ({ item, title }: Item): string => title ?? `Item ${item}`;

/** Scores that only order items are never called ratings. */
export function scoreLabel({ predictsRatings }: ModelSummary): string {
  return predictsRatings ? 'Predicted rating' : 'Score';
}

export function scoreText({ predictsRatings }: ModelSummary, score: number): string {
  return Number.isInteger(score) && !predictsRatings
    ? formatCount(score)
    : formatNumber(score, predictsRatings ? 2 : 3);
}

/** False for a Spark model that was imported without its ratings: every count would be zero. */
export const hasHistory = ({ ratings }: ModelSummary): boolean => ratings > 0;

export function itemCountText(summary: ModelSummary, count: number): string {
  return hasHistory(summary) ? countOf(count, summary.hasRatings ? 'rating' : 'user') : '';
}

export function userCountText(summary: ModelSummary, count: number): string {
  return hasHistory(summary) ? countOf(count, summary.hasRatings ? 'rating' : 'item') : '';
}
