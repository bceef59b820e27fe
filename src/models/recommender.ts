// The one interface that every algorithm and baseline implements.
import type { Compute } from '../compute/workspace';
import type { Corpus } from '../core/dataset';
import type { SparseRow } from '../core/sparse';
import type { Tensors } from '../core/storedModel';
import type { AlgorithmName } from '../protocol/algorithms';
import type { Finding } from '../protocol/findings';
import type { ParamName, Params, ParamValues } from '../protocol/parameters';

export type TrainingData = Pick<Corpus, 'ratings' | 'catalogue'>;

/** An algorithm reads only the parameters that `defaultsFor` lists for it; those are all set. */
export type Settings = Readonly<ParamValues>;

/** The index of a user or item that the model has never heard of. */
export const UNKNOWN = -1;

/** What a model thinks of the items for one person. Scores are not clipped. */
export interface Taste {
  score(itemIndex: number): number;
  /** Writes every item's score, or −∞ where the model has no grounds to recommend it. */
  scoreAll(scores: Float32Array): void;
  explain(itemIndex: number): Breakdown;
  /** False where `scoreAll` would write −∞. By default every item has grounds. */
  hasGrounds?(itemIndex: number): boolean;
}

/** A score taken apart. */
export interface Breakdown {
  terms: { label: string; amount: number }[];
  /** The effect of each of the person's own ratings, in the order of their history. */
  amounts: Float64Array;
  /** Whether terms and amounts add up to the score. */
  additive: boolean;
}

/** score = offset + userBias + itemBias + userFactors · itemFactors, in rows of `rank` numbers. */
export interface Factors {
  rank: number;
  offset: number;
  userFactors: Float32Array;
  itemFactors: Float32Array;
  userBias: Float32Array | null;
  itemBias: Float32Array | null;
}

export interface Recommender {
  /** For a user with training rows. */
  forUser(userIndex: number): Taste;
  /** For someone new, from their ratings (possibly none), without retraining. */
  forHistory(history: SparseRow): Taste;
  /** Present when every score is a dot product, which lets lists be made on the kernels. */
  factors?: Factors;
  /** Whether it can judge a user or item without training rows. By default it cannot. */
  knowsUnrated?(side: 'user' | 'item', index: number): boolean;
}

export interface FitContext extends Compute {
  seed: number;
  /** Lets the caller draw a learning curve. `predict` is valid only during the call. */
  onIteration?: (
    iteration: number,
    predict: (userIndex: number, itemIndex: number) => number,
  ) => void;
}

export interface Shape {
  users: number;
  items: number;
  ratings: number;
  /** Σ n² over users and over items, for n ratings each: the work of pairing them. */
  userPairs: number;
  itemPairs: number;
}

/** A rough forecast of one fit. */
export interface Cost {
  /** In multiply-adds of a well-fed kernel; slower work counts for more. */
  operations: number;
  bytes: number;
}

/** Values to try for a parameter left on `auto`, in order, and the position to start from. */
export interface Ladder {
  name: ParamName;
  values: number[];
  start: number;
  /** The part of a combined model whose own score picks the value. By default the whole does. */
  judgedBy?: AlgorithmName;
}

export interface Algorithm {
  fit(data: TrainingData, settings: Settings, context: FitContext): Promise<Tensors>;
  /** Refuses tensors of the wrong shape, since they may come from a file. */
  restore(tensors: Tensors, data: TrainingData, settings: Settings): Recommender;
  cost(shape: Shape, settings: Settings): Cost;
  ladders?(data: TrainingData, params: Params): Ladder[];
  /** What the user should know about a fit with these settings. */
  caveats?(shape: Shape, settings: Settings): Finding[];
}
