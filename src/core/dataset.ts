import type { Reading } from '../protocol/datasetReport';
import type { Finding } from '../protocol/findings';
import type { Job } from '../protocol/job';
import type { Events } from './events';
import type { FeatureColumn, Features } from './features';
import type { SparseMatrix } from './sparse';

/** A column of the catalogue as it is written, by item index. An empty cell is null. */
export interface Field {
  name: string;
  cells: (string | null)[];
}

/** What is known of each item, by item index. */
export interface Catalogue {
  titles: (string | null)[];
  categories: string[][];
  /** Every column but the ids, vectors and long free text. None without a catalogue file. */
  fields: Field[];
}

/** Ratings with the names of their users and items: what a fitted model is kept and shown with. */
export interface RatingTable {
  /** By user index. Users that only the user table knows come last, and have no ratings. */
  userIds: string[];
  /** By item index. Items that only the catalogue knows come last, and have no ratings. */
  itemIds: string[];
  ratings: SparseMatrix;
  catalogue: Catalogue | null;
}

/** What a model is fitted on: events, and as `ratings` the same with each pair's repeats merged. */
export interface Dataset extends RatingTable {
  events: Events;
  /** Only for fitting: a model keeps what it needs of them in its own tensors. */
  features: Features;
}

/** The data set of a file, after skipping and filtering. */
export interface SourceDataset extends Dataset {
  /**
   * The rows of a separate test file, in the same shape as `ratings`. Its new users and items
   * have indices too, and no entries in `ratings`.
   */
  testRatings: SparseMatrix | null;
  /** The events behind those, if they have times. */
  testEvents?: Events;
  /**
   * Set where titles and categories come from the ratings file itself. It encodes some of them anew,
   * so that those of held-out rows have no say in the vocabulary.
   */
  encodeDetails?: (known: Catalogue, job: Job) => Promise<FeatureColumn[]>;
  reading: Reading;
  findings: Finding[];
}
