import type { Finding } from './findings';

export type Feedback = 'ratings' | 'counts' | 'interactions';

/** How a file was read. It is always shown, so that a wrong guess can be corrected. */
export interface Reading {
  format: 'delimited' | 'json' | 'parquet';
  layout: 'long' | 'wide';
  /** In words, such as "comma-separated, UTF-8, with a header". */
  description: string;
  /** Every column; without a header they are named by position: "1", "2" and so on. */
  columns: string[];
  userCol: string;
  itemCol: string;
  ratingCol: string | null;
  timeCol: string | null;
  feedback: Feedback;
  catalogue: { file: string; columns: string[]; matchedItems: number } | null;
}

export interface Summary {
  count: number;
  mean: number;
  stddev: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
}

/** Bins are in order and include `from`. When `from` equals `to`, the bin is one exact value. */
export type Histogram = { from: number; to: number; count: number }[];

export interface DatasetReport {
  file: string;
  reading: Reading;
  ratings: number;
  users: number;
  items: number;
  sparsity: number;
  mean: number;
  stddev: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
  skippedRows: number;
  mergedDuplicates: number;
  missing: { column: string; count: number }[];
  ratingHistogram: Histogram;
  itemMeanHistogram: Histogram;
  ratingsPerUser: { summary: Summary; histogram: Histogram };
  ratingsPerItem: { summary: Summary; histogram: Histogram };
  mostRated: { item: string; count: number; title: string | null; mean: number }[];
  /** By falling number of items, less any category that nearly every item has. */
  categories: { category: string; items: number }[];
  /** The first rows, under `reading.columns`. */
  preview: string[][];
  findings: Finding[];
}
