// What training, tuning and comparing return. No report holds NaN: it would not survive JSON.
import type { AlgorithmName } from './algorithms';
import type { Reading } from './datasetReport';
import type { Experiment } from './experiment';
import type { MetricName } from './experimentDefaults';
import type { Finding } from './findings';
import type { Grid, Params } from './parameters';

/** Only the metrics that apply. Null is Spark's NaN, from `coldStartStrategy: "nan"`. */
export type Metrics = { [Name in MetricName]?: number | null };

export type BaselineName = Extract<AlgorithmName, 'mean' | 'bias' | 'popular'>;

/** The model's metric minus a baseline's on the same rows, give or take `margin` (95%). */
export interface Difference {
  baseline: BaselineName;
  metric: MetricName;
  difference: number;
  margin: number;
}

export interface DataSummary {
  ratings: number;
  users: number;
  items: number;
  reading: Reading;
}

/** A model's scores on held-out rows, beside the baselines' on the same rows. */
export interface Evaluation {
  metrics: Metrics;
  baselines: { [Name in BaselineName]?: Metrics };
  differences: Difference[];
  /** One sentence: how good the model is. */
  verdict: string;
  trainRows: number;
  testRows: number;
  /** Test rows whose user or item has no training row. */
  coldRows: number;
  /** The users that ranking metrics are averaged over. */
  rankedUsers: number;
  /** RMSE after each iteration. Empty unless the model iterates and predicts ratings. */
  learningCurve: { iteration: number; train: number; test: number }[];
  errorByRating: { rating: number; count: number; meanPrediction: number; rmse: number }[];
  findings: Finding[];
}

export interface TrainReport extends Evaluation {
  algorithm: AlgorithmName;
  /** Every parameter that had an effect, as it was used. */
  params: Params;
  /** False when the model's scores only order items, and must not be called ratings. */
  predictsRatings: boolean;
  data: DataSummary;
  seconds: { read: number; fit: number; evaluate: number; refit: number };
}

export interface Candidate {
  /** This candidate's values from the grid. */
  params: Params;
  /** Over the folds; null when the candidate failed. */
  mean: number | null;
  stddev: number | null;
  seconds: number;
  error?: string;
}

export interface TuningPlan {
  /** The grid that will be searched, less parameters that have no effect. */
  grid: Grid;
  metric: MetricName;
  candidates: number;
  fits: number;
  /** Null on Spark, whose speed is not known here. */
  estimatedSeconds: number | null;
  findings: Finding[];
}

export interface TuneReport {
  grid: Grid;
  metric: MetricName;
  /** Those that finished, in the grid's order. */
  candidates: Candidate[];
  /** The best candidate, refitted and scored on the test rows. Null if the search was cancelled. */
  winner: TrainReport | null;
  /** About the search; those about the model are the winner's. */
  findings: Finding[];
}

export interface LeaderboardRow {
  algorithm: AlgorithmName;
  params: Params;
  metrics: Metrics;
  seconds: number;
  error?: string;
}

export interface CompareReport {
  leaderboard: LeaderboardRow[];
  bestForRatings: AlgorithmName | null;
  bestForLists: AlgorithmName | null;
  verdict: string;
  data: DataSummary;
  findings: Finding[];
}

interface RunOf<Kind extends string, Report> {
  kind: Kind;
  id: string;
  /** An ISO date and time. */
  createdAt: string;
  experiment: Experiment;
  /** A hash of the contents of the data, to tell whether it has changed since. */
  fingerprint: string;
  report: Report;
}

export type TrainRun = RunOf<'train', TrainReport>;
export type TuneRun = RunOf<'tune', TuneReport>;
export type CompareRun = RunOf<'compare', CompareReport>;
export type Run = TrainRun | TuneRun | CompareRun;

export interface RunSummary extends Omit<Run, 'report'> {
  /** The model's, the winner's, or none for a comparison. */
  metrics: Metrics;
  hasModel: boolean;
  dataStatus: 'same' | 'changed' | 'missing';
}
