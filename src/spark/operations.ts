// What the driver can be asked, and what it answers. src/spark/driver/main.py is the other side.
import type { ParamValues } from '../protocol/parameters';
import type { BaselineName, Evaluation } from '../protocol/reports';
import type { DataRules, Query } from './dataRules';

export type ModelName = 'als' | BaselineName;

/** SQL conditions on the rows that were read. */
export interface Split {
  train: string;
  test: string;
}

type Fitting = 'rank' | 'regParam' | 'maxIter' | 'implicitPrefs' | 'alpha' | 'nonnegative';

export interface Settings extends Pick<ParamValues, Fitting | 'logCounts' | 'scaling' | 'clip'> {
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
  k: number;
  relevantFrom: number | null;
}

export interface RowCounts {
  read: number;
  skipped: number;
  merged: number;
  ratings: number;
  users: number;
  items: number;
  /** The ratings that have a time. */
  timed: number;
  testSkipped?: number;
  /** Rows of the test file that were left out, since their pair is in the training file. */
  overlap?: number;
}

/** On the warm test rows of all splits. Numbers are null if there are none. */
export interface Errors {
  variance: number | null;
  models: { [Name in ModelName]?: { mse: number | null; mae: number | null } };
  /** The rows, and each model's sum of squared errors, of one user or of a few. */
  clusters?: Record<'rows' | ModelName, number>[];
  byRating?: Evaluation['errorByRating'];
}

/** The top-k lists on one split. */
export interface Lists {
  eligibleUsers: number;
  users: [userIndex: number, relevantItems: number][];
  hits: [model: ModelName, userIndex: number, ranks: number[]][];
  spread: [model: ModelName, coverage: number, medianItemCount: number][];
}

export interface Measured {
  /** A split with no rows on one side is not fitted. */
  sizes: { train: number; test: number; warm: number }[];
  fitSeconds: number;
  errors?: Errors;
  trainRmse?: number;
  lists: Lists[];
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
  /** `marks` are SQL for further columns, which splits can then refer to. */
  read: Operation<{ rules: DataRules; marks: Record<string, string> }, RowCounts>;
  evaluate: Operation<{ splits: Split[]; settings: Settings; measures: Measures }, Measured>;
  /** Fits the model that `leave` and `fetch` deliver, and answers with its scaling. */
  refit: Operation<{ train: string; settings: Settings }, { offset: number; unit: number }>;
  /** Writes the factors and every user's top k as Parquet. */
  leave: Operation<{ folder: string; k: number }, null>;
  /** Writes the factors, the ratings and the items' details into local files, as JSON Lines. */
  fetch: Operation<
    { files: Record<'user' | 'item' | 'ratings' | 'details', string>; details: Query | null },
    null
  >;
}
