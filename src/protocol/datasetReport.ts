import type { FeatureReport } from './featureReport';
import type { Finding } from './findings';

export type Feedback = 'ratings' | 'counts' | 'interactions';

/** How a file was read. It is always shown, so that a wrong guess can be corrected. */
export interface Reading {
  format: 'delimited' | 'json' | 'parquet' | 'xlsx';
  layout: 'long' | 'wide' | 'lists' | 'baskets' | 'blocks';
  /** In words, such as "comma-separated, UTF-8, with a header". */
  description: string;
  /** Every column; without a header they are named by position: "1", "2" and so on. */
  columns: string[];
  userCol: string;
  itemCol: string;
  ratingCol: string | null;
  timeCol: string | null;
  /** The column of event types. Stored reports may lack the key. */
  eventCol?: string | null;
  /** What each type of event weighed, so that later events can be weighed alike. */
  eventWeights?: Record<string, number>;
  /** With types of event, even interactions have values: their weights. */
  feedback: Feedback;
  catalogue: { file: string; columns: string[]; matchedItems: number } | null;
  /** The user table. Stored reports may lack the key. */
  users?: { file: string; columns: string[]; matchedUsers: number } | null;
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

/**
 * `log` marks a long tail, whose bins grow in steps of 1, 2, 5 or tenfold each way from zero, or are
 * single values far apart. Draw them all equally wide, and label them by their edges.
 */
export type HistogramScale = 'linear' | 'log';

export interface EventType {
  /** As the file first spells it. It is also a key of `eventWeights` and an entry of `hitEvents`. */
  type: string;
  /** Rows that passed the filters, before sampling and the minimum counts. */
  count: number;
  /** The one in use. 0 leaves the rows out, and a negative one speaks against the item. */
  weight: number;
  /** Whether the weight was set, follows from the type's name, or is 1 for want of either. */
  from: 'setting' | 'name' | 'unknown';
  isHit: boolean;
}

/** A log's events over time. Times are seconds since 1970, unless the unit is `step`. */
export interface Timeline {
  /** A bin's length, in UTC. With `step`, the times are plain numbers such as 1, 2, 3. */
  unit: 'minute' | 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year' | 'decade' | 'step';
  /** At most 60, in order and with no gaps. The first and last also take any far-off times. */
  bins: {
    from: number;
    /** Not included. */
    to: number;
    events: number;
    /** Users whose first event is in this bin. */
    newUsers: number;
    /** Users with an event in this bin and in an earlier one. */
    returningUsers: number;
    /**
     * The share of this bin's ten items with the most positive events that were also among the ten
     * of the last bin that had any. Null where there is nothing to compare.
     */
    bestSellersKept: number | null;
  }[];
  /** Where a split by time cuts with the default test share. */
  cutoff: number;
  /** Events with no time, which are in no bin. */
  untimedEvents: number;
  /** The mean share of the ten best sellers that are new from one bin to the next. */
  bestSellerTurnover: number | null;
}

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
  ratingScale: HistogramScale;
  itemMeanHistogram: Histogram;
  itemMeanScale: HistogramScale;
  ratingsPerUser: { summary: Summary; histogram: Histogram; scale: HistogramScale };
  ratingsPerItem: { summary: Summary; histogram: Histogram; scale: HistogramScale };
  mostRated: { item: string; count: number; title: string | null; mean: number }[];
  /** By falling number of items, less any category that nearly every item has. */
  categories: { category: string; items: number }[];
  /** Every column of the catalogue, then of the user table. */
  features: FeatureReport[];
  /** The rows that were kept, before repeated pairs were merged into `ratings`. */
  events: number;
  /** The share of `events` whose user had an earlier one with the same item. */
  repeatShare: number;
  /** The commonest first, and at most 100. Empty without `reading.eventCol`. */
  eventTypes: EventType[];
  /** Null for ratings, and for a log without times. */
  timeline: Timeline | null;
  /** The first rows, under `reading.columns`. */
  preview: string[][];
  findings: Finding[];
}
