// What became of each column of the catalogue and the user table.
import { countOf } from './format';

export type Side = 'items' | 'users';
export type FeatureKind = 'category' | 'tags' | 'words' | 'number' | 'vector';

/** Why a column is no feature, as every front end says it. */
export const LEFT_OUT = {
  'switched-off': 'Switched off',
  'leak-by-name': 'Named like a summary of the ratings',
  'leak-by-mean': 'Agrees with the mean rating',
  'leak-by-count': 'Agrees with a count of the ratings',
  'leak-by-spread': 'Agrees with the spread of the ratings',
  'leak-by-time': 'Agrees with the time of the last rating',
  'leak-by-list': 'Lists who rated what',
  id: 'The ids that join the table',
  codes: 'Nearly all values are distinct',
  links: 'Links or file names',
  personal: 'Names or contact details',
  empty: 'Empty',
  constant: 'The same in every row',
  'no-repeats': 'All values are distinct',
  'too-large': 'Too large to hold',
} as const;

export type LeftOut = keyof typeof LEFT_OUT;
export type Leak = Extract<LeftOut, `leak-${string}`>;

export interface FeatureReport {
  table: Side;
  name: string;
  /** Null for a column that cannot be a feature. */
  kind: FeatureKind | null;
  /** Null for a column that is used. */
  leftOut: LeftOut | null;
  /** Set if it seems to be computed from the ratings, even where it is used all the same. */
  leak: Leak | null;
  /** How many terms, bins or dimensions it gives. 0 when it is left out. */
  width: number;
  /** The share of the items or users that have a value. */
  filled: number;
  example: string;
}

export const KIND_LABELS: Record<FeatureKind, string> = {
  category: 'Category',
  tags: 'Tags',
  words: 'Words',
  number: 'Number',
  vector: 'Vector',
};

/** Such as "19 tags", or else why the column is left out. */
export function featureUse({ kind, leftOut, width }: FeatureReport): string {
  if (leftOut !== null || kind === null) return LEFT_OUT[leftOut ?? 'empty'];
  const units = {
    category: 'value',
    tags: 'tag',
    words: 'word',
    number: 'bin',
    vector: 'dimension',
  };
  return countOf(width, units[kind]);
}

/** How `skipFeatures` and `keepFeatures` name the column, such as "item.price". */
export function featureKey({ table, name }: Pick<FeatureReport, 'table' | 'name'>): string {
  return `${table === 'items' ? 'item' : 'user'}.${name}`;
}

/** A table with no header has only positions for names. */
export function featureLabel({ name }: Pick<FeatureReport, 'name'>): string {
  return /^\d{1,3}$/.test(name) ? `column ${name}` : name;
}
