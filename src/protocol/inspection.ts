// What the side panel and the `recommend`, `similar` and `predict` commands ask and get.
import type { AlgorithmName, Params } from './algorithms';
import type { DataSpec, Experiment } from './experiment';
import type { Finding } from './findings';
import type { TrainReport } from './reports';

/**
 * Where a model comes from. The engine rebuilds one that it no longer holds, so a reference
 * outlives the engine process. `data` is ratings without a model: enough to search and to find
 * co-rated neighbours.
 */
export type ModelRef =
  | { kind: 'run'; runId: string }
  | { kind: 'file'; path: string }
  | { kind: 'data'; data: DataSpec };

export interface ModelSummary {
  /** Such as "ALS on ratings.csv". */
  name: string;
  /** Null for ratings without a model. */
  algorithm: AlgorithmName | null;
  params: Params;
  /** Null for an imported Spark model. */
  experiment: Experiment | null;
  report: TrainReport | null;
  users: number;
  items: number;
  ratings: number;
  predictsRatings: boolean;
  /** Whether a second model orders its lists by what people choose. */
  hasPicks: boolean;
  /** Whether users' own values are ratings, as opposed to counts or clicks. */
  hasRatings: boolean;
  scale: { min: number; max: number } | null;
  hasFactors: boolean;
  /** The commonest first. */
  categories: string[];
}

export interface Item {
  item: string;
  title: string | null;
  categories: string[];
  ratingCount: number;
}

export interface User {
  user: string;
  ratingCount: number;
}

/** A predicted rating is shown on the scale as `score`; order follows `rawScore`. */
export interface Scored {
  score: number;
  rawScore: number;
  /** The predicted rating, where a model has picks. The scores of picks are not ratings. */
  prediction?: number;
}

/** A known user, or a visitor who has just rated a few items. */
export type Person = { userId: string } | { ratings: { itemId: string; rating: number }[] };

export interface ListOptions {
  count: number;
  /** By default as the model was scored. */
  includeSeen?: boolean;
  /** Leave out items (or users) with fewer ratings than this. */
  minRatings?: number;
  category?: string;
  /** For a model that has picks: by those, which is the default, or by predicted rating. */
  order?: 'picks' | 'rating';
}

export interface Profile {
  ratingCount: number;
  favourites: (Item & { rating: number })[];
  recommendations: (Item & Scored)[];
  /** The share of the history's items, and of the recommended ones, in each category. */
  categoryMix: { category: string; history: number; recommended: number }[];
  findings: Finding[];
}

export interface Explanation extends Scored {
  /** When true, `terms` and `contributions` add up to `rawScore`. */
  additive: boolean;
  /** Parts that come from no single rating: the mean, biases, the sum of ratings not listed. */
  terms: { label: string; amount: number }[];
  /** The person's own ratings that mattered most, largest effect first. */
  contributions: (Item & { rating: number; amount: number })[];
}

export interface SimilarOptions {
  count: number;
  by?: 'co-ratings' | 'factors';
  /** A neighbour needs more co-ratings than this: by default min(half the largest count, 50). */
  coRatingsOver?: number;
}

export interface Neighbours<Entry> {
  target: Entry;
  neighbours: (Entry & { score: number; coRatings: number })[];
  moreCoRatingsThan: number;
  findings: Finding[];
}

export interface Prediction {
  /** Null when the model's cold-start strategy gives none. */
  prediction: number | null;
  /** Before clipping. */
  rawScore: number | null;
  /** Why a fallback was used, if one was. */
  fallback: string | null;
  predictsRatings: boolean;
}

export interface BatchRequest extends ListOptions {
  /** Items for each user, or users for each item. */
  for: 'users' | 'items';
  /** All of them when left out. */
  ids?: string[];
}

export interface RecommendationRow {
  user: string;
  item: string;
  rank: number;
  score: number;
  title: string | null;
  /** The predicted rating, where a model has picks. */
  prediction?: number;
}
