import type { Reading } from '../protocol/datasetReport';
import type { Finding } from '../protocol/findings';
import type { SparseMatrix } from './sparse';

/** What is known of each item, by item index. */
export interface Catalogue {
  titles: (string | null)[];
  categories: string[][];
}

/** Ratings with the names of their users and items: all that a model is trained on and shown with. */
export interface Corpus {
  /** By user index. */
  userIds: string[];
  /** By item index. Items that only the catalogue knows come last, and have no ratings. */
  itemIds: string[];
  ratings: SparseMatrix;
  catalogue: Catalogue | null;
}

/** A ratings file, after skipping, filtering and merging. */
export interface Dataset extends Corpus {
  /** Seconds since 1970 for each entry of `ratings`, NaN where a row had none. */
  times: Float64Array | null;
  /**
   * The rows of a separate test file, in the same shape as `ratings`. Its new users and items
   * have indices too, and no entries in `ratings`.
   */
  testRatings: SparseMatrix | null;
  reading: Reading;
  findings: Finding[];
}
