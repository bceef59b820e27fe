import type { AlgorithmName, Params } from '../protocol/algorithms';
import type { Feedback } from '../protocol/datasetReport';
import type { Experiment } from '../protocol/experiment';
import type { TrainReport } from '../protocol/reports';
import type { RatingTable } from './dataset';

/** All that fitting learned, as named flat arrays. Each algorithm names its own. */
export type Tensors = Record<string, Float32Array | Uint32Array>;

/** A model as plain data: what a model file holds. */
export interface StoredModel extends RatingTable {
  algorithm: AlgorithmName;
  /** As they were used, with `implicitPrefs` always set. */
  params: Params;
  tensors: Tensors;
  feedback: Feedback;
  /** Null for a model imported from Spark. */
  experiment: Experiment | null;
  report: TrainReport | null;
}

/** A model whose score is a plain dot product. Rows have `rank` numbers and no padding. */
export interface PlainFactors {
  rank: number;
  userIds: string[];
  itemIds: string[];
  userFactors: Float32Array;
  itemFactors: Float32Array;
}
