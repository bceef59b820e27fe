import type { Grid, ParamName, Params, ParamValues } from './parameters';

/** The parameters that apply, with their defaults. `auto` is chosen from the training rows. */
export type Defaults = { [Name in ParamName]?: ParamValues[Name] | 'auto' };

interface AlgorithmInfo {
  label: string;
  help: string;
  explicit: Defaults;
  implicit: Defaults;
  /** A quick search, for when the user gives none. */
  grid: Grid;
  /** It gives scores for ranking even on ratings, and never predicts a rating. */
  ranksOnly?: true;
  needsCatalogue?: true;
}

const RATING_OUTPUT = { coldStartStrategy: 'fallback', clip: true } as const;

const ALS = { maxIter: 10, nonnegative: false, solver: 'cg', penalty: 'sqrt' } as const;
const EXPLICIT_ALS = {
  rank: 20,
  regParam: 'auto',
  ...ALS,
  biases: true,
  biasRegParam: 3,
  scaling: 'z-score',
  ...RATING_OUTPUT,
} as const;
const IMPLICIT_ALS = {
  rank: 64,
  regParam: 'auto',
  ...ALS,
  penalty: 'constant',
  alpha: 'auto',
  logCounts: 'auto',
  coldStartStrategy: 'fallback',
} as const;

const TABLE = {
  als: {
    label: 'ALS',
    help: 'Matrix factorisation by alternating least squares. Fast, and good at most things.',
    explicit: EXPLICIT_ALS,
    implicit: IMPLICIT_ALS,
    grid: { rank: [10, 20, 40], regParam: [0.35, 0.5, 0.7, 1, 1.4, 2, 2.8] },
  },
  'bayesian-als': {
    label: 'Bayesian ALS',
    help: 'Averages many plausible factorisations. The most accurate for ratings, with nothing to tune.',
    explicit: { rank: 16, maxIter: 200, ...RATING_OUTPUT },
    implicit: {},
    grid: { rank: [8, 16, 32] },
  },
  'item-cosine': {
    label: 'Item cosine',
    help: 'Recommends items that were rated like those the user rated.',
    explicit: { neighbours: 300, centring: 'bias', shrinkage: 100, ...RATING_OUTPUT },
    implicit: { neighbours: 100, shrinkage: 10, logCounts: 'auto' },
    grid: { neighbours: [50, 100, 300], shrinkage: [10, 100, 300] },
  },
  'user-cosine': {
    label: 'User cosine',
    help: 'Recommends what users with similar ratings liked.',
    explicit: { neighbours: 200, centring: 'bias', shrinkage: 100, ...RATING_OUTPUT },
    implicit: { neighbours: 50, shrinkage: 10, logCounts: 'auto' },
    grid: { neighbours: [20, 50, 200], shrinkage: [10, 100, 300] },
  },
  ease: {
    label: 'EASE',
    help: 'A closed-form item-to-item model. Often the best for top-N lists; it predicts no ratings.',
    explicit: { regParam: 'auto', maxItems: 4000 },
    implicit: { regParam: 'auto', maxItems: 4000 },
    grid: { regParam: [30, 100, 300, 1000] },
    ranksOnly: true,
  },
  content: {
    label: 'Content',
    help: "Uses the catalogue's genres and words, so it can recommend items that nobody has rated.",
    explicit: { contentMethod: 'regression', regParam: 5, ...RATING_OUTPUT },
    implicit: { contentMethod: 'regression', regParam: 1 },
    grid: { regParam: [1, 2, 5, 10, 20] },
    needsCatalogue: true,
  },
  hybrid: {
    label: 'Hybrid',
    help: 'ALS blended with content, which takes over for items that nobody has rated.',
    explicit: { contentWeight: 'auto', ...EXPLICIT_ALS },
    implicit: { contentWeight: 'auto', ...IMPLICIT_ALS },
    grid: { rank: [10, 20, 50], contentWeight: [0, 0.2, 0.4] },
    needsCatalogue: true,
  },
  bias: {
    label: 'Biases',
    help: 'A baseline: the mean, plus how high each user rates and each item is rated.',
    explicit: { biasRegParam: 3, ...RATING_OUTPUT },
    implicit: {},
    grid: { biasRegParam: [1, 3, 10, 30] },
  },
  popular: {
    label: 'Most popular',
    help: 'A baseline: the items with the most users, for everyone.',
    explicit: {},
    implicit: {},
    grid: {},
    ranksOnly: true,
  },
  mean: {
    label: 'Global mean',
    help: 'A baseline: the mean rating, for every user and item.',
    explicit: { coldStartStrategy: 'fallback' },
    implicit: {},
    grid: {},
  },
} satisfies Record<string, AlgorithmInfo>;

export type AlgorithmName = keyof typeof TABLE;
export const ALGORITHMS: Record<AlgorithmName, AlgorithmInfo> = TABLE;
export const ALGORITHM_NAMES = Object.keys(TABLE) as AlgorithmName[];

/** Algorithms that model ratings, and have nothing to learn from counts or clicks. */
export const NEEDS_RATINGS: readonly AlgorithmName[] = ['bayesian-als', 'bias', 'mean'];

/**
 * Spark's objective, solver and defaults. One differs: Spark's `nan` for cold start turns every
 * error metric into NaN as soon as one test row is cold, so the preset drops those rows.
 */
export const SPARK_PRESET = {
  rank: 10,
  regParam: 0.1,
  maxIter: 10,
  implicitPrefs: false,
  alpha: 1,
  logCounts: false,
  nonnegative: false,
  biases: false,
  penalty: 'count',
  solver: 'cholesky',
  scaling: 'none',
  coldStartStrategy: 'drop',
  clip: false,
} as const satisfies Params;

/** The search that most PySpark tutorials run, with `--preset spark`. */
export const SPARK_TUTORIAL_SEARCH = {
  params: { nonnegative: true, coldStartStrategy: 'drop' } satisfies Params,
  grid: { rank: [10, 50, 100, 150], regParam: [0.01, 0.05, 0.1, 0.15] } satisfies Grid,
  folds: 5,
};

interface Choice {
  algorithm: AlgorithmName;
  preset?: 'spark';
}

/** The parameters that have an effect on this kind of model, with their defaults. */
export function defaultsFor({ algorithm, preset }: Choice, implicit: boolean): Defaults {
  const defaults = ALGORITHMS[algorithm][implicit ? 'implicit' : 'explicit'];
  if (!preset) return defaults;
  const overrides = Object.entries(SPARK_PRESET).filter(([name]) => name in defaults);
  return { ...defaults, ...Object.fromEntries(overrides) };
}

/** The quick search for this kind of model. regParam's useful range depends on the objective. */
export function defaultGrid({ algorithm, preset }: Choice, implicit: boolean): Grid {
  if (algorithm !== 'als' || !(preset || implicit)) return ALGORITHMS[algorithm].grid;
  if (!implicit) return { rank: [10, 20, 50], regParam: [0.05, 0.1, 0.15, 0.3] };
  if (preset) return { regParam: [0.01, 0.1, 1], alpha: [0.01, 0.1, 1, 10] };
  return { rank: [32, 64, 128], regParam: [10, 30, 100, 300] };
}

/** Whether values are read as implicit feedback: as told, else as the preset or the data says. */
export function usesImplicit(
  { preset, params }: { preset?: 'spark'; params?: Params },
  feedback: 'ratings' | 'counts' | 'interactions',
): boolean {
  return params?.implicitPrefs ?? (preset ? SPARK_PRESET.implicitPrefs : feedback !== 'ratings');
}
