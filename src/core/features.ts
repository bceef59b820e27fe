// What is known of items and users besides their events, in the form that models learn from.
import type { SparseMatrix } from './sparse';

export type FeatureKind = 'category' | 'tags' | 'words' | 'number' | 'vector';

/**
 * One column of the catalogue or the user table. Its matrix has a row for each item or user index,
 * of about unit length, and empty where the value is missing.
 */
export interface FeatureColumn {
  name: string;
  kind: FeatureKind;
  matrix: SparseMatrix;
}

export interface Features {
  items: FeatureColumn[];
  users: FeatureColumn[];
}
