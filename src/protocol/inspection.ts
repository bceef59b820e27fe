// What the side panel and the `recommend`, `similar` and `predict` commands ask and get.
import type { AlgorithmName, Params } from './algorithms';
import type { DataSpec, Experiment, Rules } from './experiment';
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
  hasItemFeatures: boolean;
  /** The commonest first. */
  categories: string[];
  /** The catalogue's fields, which rules can filter on. */
  fields: string[];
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

/** Something that a person did. It is weighed and merged as the model's own rows were. */
export interface HistoryEvent {
  itemId: string;
  /** A rating or a count. By default the highest rating, or one event. */
  value?: number;
  /** Seconds or milliseconds since 1970, or an ISO date. Without any, the last event is the latest. */
  time?: number | string;
  /** Such as "view" or "purchase", for a model that was trained on types of event. */
  type?: string;
}

/**
 * A known user, or anyone by their events, by a basket of items in no order, or by the values that
 * the model is to see. Items of a history or a basket that it does not know are passed over.
 */
export type Person =
  | { userId: string }
  | { history: HistoryEvent[] }
  | { basket: string[] }
  | { ratings: { itemId: string; rating: number }[] };

export const ROWS_FILE_SETTINGS = [
  'userCol',
  'itemCol',
  'ratingCol',
  'timeCol',
  'eventCol',
  'table',
  'delimiter',
  'header',
  'encoding',
  'decimal',
  'dateOrder',
  'layout',
] as const;

/** A file of rows about users and items. What is left out is read as the model's own file was. */
export type RowsFile = Pick<DataSpec, 'file' | (typeof ROWS_FILE_SETTINGS)[number]>;

/** What a list of items must obey. */
export interface RuleOptions {
  /** Short for `rules: { categories: [category] }`. */
  category?: string;
  /** Filters add to those that the model was saved with, and limits replace them. */
  rules?: Rules;
  /** False sets aside the rules that the model was saved with. */
  savedRules?: boolean;
}

export interface ListOptions extends RuleOptions {
  count: number;
  /** By default as the model was scored. */
  includeSeen?: boolean;
  /** Leave out items (or users) with fewer ratings than this. */
  minRatings?: number;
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
  /** Features are the catalogue's, and serve for any item that has no ratings. */
  by?: 'co-ratings' | 'factors' | 'features';
  /** A neighbour needs more co-ratings than this: by default min(half the largest count, 50). */
  coRatingsOver?: number;
}

export interface Neighbours<Entry> {
  target: Entry;
  neighbours: (Entry & { score: number; coRatings: number })[];
  by: NonNullable<SimilarOptions['by']>;
  moreCoRatingsThan: number;
  findings: Finding[];
}

/** Where the true rating is expected to lie, in `share` of all cases. */
export interface RatingRange {
  low: number;
  high: number;
  share: number;
}

export interface Prediction {
  /** Null when the model's cold-start strategy gives none. */
  prediction: number | null;
  /** Before clipping. */
  rawScore: number | null;
  /** Why a fallback was used, if one was. */
  fallback: string | null;
  predictsRatings: boolean;
  /** From a model that has learned ranges. */
  range?: RatingRange;
}

/** The user of a basket's rows. */
export const BASKET_USER = 'basket';

export interface BatchRequest extends ListOptions {
  /** Items for each user, or users for each item. */
  for: 'users' | 'items';
  /** When left out: all of them, or all users of `history`. */
  ids?: string[];
  /** Events that take the place of the stored ones, for the users that it has. */
  history?: RowsFile;
  /** With `history` and no `ids`: the model's other users too. */
  everyone?: boolean;
  /** Asks for one list, of what goes with these items. */
  basket?: string[];
  /** Asks for one list in the same way, for someone who has done just this. */
  events?: HistoryEvent[];
}

/** With `history`, a user that the file has is judged by their events in it. */
export type PredictRequest = { itemId: string } & (
  { userId: string; history?: RowsFile } | { person: Person }
);

export interface PairsRequest {
  pairs: RowsFile;
  history?: RowsFile;
}

export interface PredictionRow
  extends Pick<Prediction, 'prediction' | 'fallback'>, Partial<Pick<RatingRange, 'low' | 'high'>> {
  user: string;
  item: string;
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
