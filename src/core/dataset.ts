import type { Reading } from '../protocol/datasetReport';
import type { Finding } from '../protocol/findings';
import type { Events } from './events';
import type { SparseMatrix } from './sparse';

/** What is known of each item, by item index. */
export interface Catalogue {
  titles: (string | null)[];
  categories: string[][];
}

/** Ratings with the names of their users and items: what a fitted model is kept and shown with. */
export interface RatingTable {
  /** By user index. */
  userIds: string[];
  /** By item index. Items that only the catalogue knows come last, and have no ratings. */
  itemIds: string[];
  ratings: SparseMatrix;
  catalogue: Catalogue | null;
}

/** What a model is fitted on: events, and as `ratings` the same with each pair's repeats merged. */
export interface Dataset extends RatingTable {
  events: Events;
}

/** The data set of a file, after skipping and filtering. */
export interface SourceDataset extends Dataset {
  /**
   * The rows of a separate test file, in the same shape as `ratings`. Its new users and items
   * have indices too, and no entries in `ratings`.
   */
  testRatings: SparseMatrix | null;
  reading: Reading;
  findings: Finding[];
}
