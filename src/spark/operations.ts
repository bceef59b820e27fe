// What the driver can be asked, and what it answers. src/spark/driver/main.py is the other side.
import type { Params } from '../protocol/algorithms';
import type { BaselineName, Evaluation } from '../protocol/reports';
import type { DataRules, Query } from './dataRules';

export type ModelName = 'als' | BaselineName;

/** How to divide the training events of a split. */
export interface Cut {
  /** An SQL condition on an event. The view `events` holds them all. */
  heldOut: string;
  byTime: boolean;
  /** Whether the minimum counts are applied again to what is left. */
  prunes: boolean;
}

/** A split that the driver holds, with its numbers of user-item pairs. */
export interface Split {
  id: number;
  size: { train: number; test: number; warm: number; repeats: number };
}

/** SQL aggregates of training events, for the baselines that are wanted. */
export interface Recency {
  trending: string | null;
  repeat: string | null;
  popularityWeight: number;
}

type Fitting = 'rank' | 'regParam' | 'maxIter' | 'implicitPrefs' | 'alpha' | 'nonnegative';

export interface Settings extends Pick<
  Required<Params>,
  Fitting | 'logCounts' | 'scaling' | 'clip'
> {
  seed: number;
  /** Null for one block a core, or more when the ratings are many. */
  numBlocks: number | null;
  checkpointInterval: number;
  checkpointDir: string | null;
}

export interface Measures {
  errors: boolean;
  lists: boolean;
  /** The baselines too, and all else that a full report shows. */
  baselines: boolean;
  /** How the bias baseline is fitted. */
  biases: { damping: number; sweeps: number };
  /** Errors are summed by user index, modulo this. */
  userGroups: number;
  k: number;
  relevantFrom: number | null;
}

export interface RowCounts {
  read: number;
  skipped: number;
  merged: number;
  skippedInTestFile?: number;
}

type ErrorSums = { [Name in ModelName]?: [squares: number, absolutes: number] };

/** On the warm test rows of all splits. */
export interface Errors {
  /** Of the true ratings. Null if there are none. */
  variance: number | null;
  groups: ({ group: number; rows: number } & ErrorSums)[];
}

/** The top-k lists on one split. */
export interface Lists {
  users: [userIndex: number, relevantItems: number][];
  hits: [model: ModelName, userIndex: number, ranks: number[]][];
  spread: [model: ModelName, coverage: number, medianItemCount: number][];
}

export interface Measured {
  fitSeconds: number;
  errors?: Errors;
  errorByRating?: Evaluation['errorByRating'];
  trainRmse?: number;
  lists: Lists[];
  /** Those who have a training row and a relevant test row in some split. */
  eligibleUsers: number;
}

export interface Cluster {
  version: string;
  master: string;
  isLocal: boolean;
}

interface Operation<Arguments, Answer> {
  arguments: Arguments;
  answer: Answer;
}

export interface Operations {
  configure: Operation<{ options: Record<string, string> }, Cluster>;
  /** Copies the first rows at a URI into a local file. */
  head: Operation<{ uri: string; to: string }, { isParquet: boolean; isOneFile: boolean }>;
  /** The split `whole` trains on all the data, and tests on the test file if there is one. */
  read: Operation<{ rules: DataRules; includeSeen: boolean }, { rows: RowCounts; whole: Split }>;
  cut: Operation<{ split: number; cut: Cut }, Split>;
  /** The first row of a query on a split's views: its training `events`, `train` and `test`. */
  query: Operation<{ split: number; sql: string }, (number | null)[]>;
  /** Each split must have rows on both sides. */
  evaluate: Operation<
    { splits: [id: number, recency: Recency | null][]; settings: Settings; measures: Measures },
    Measured
  >;
  /** Fits on all the data the model that `leave` and `fetch` deliver, and gives its scaling. */
  refit: Operation<{ settings: Settings }, { offset: number; unit: number }>;
  /** Writes the factors and every user's top k as Parquet. */
  leave: Operation<{ folder: string; k: number }, null>;
  /** Writes the factors, the ratings and the items' details into local files, as JSON Lines. */
  fetch: Operation<
    { files: Record<'user' | 'item' | 'ratings' | 'details', string>; details: Query | null },
    null
  >;
}
