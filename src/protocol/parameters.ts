/** A setting's type, range and help text. Validation, flags and forms all derive from these. */
export type Setting = { label: string; help: string } & (
  | { kind: 'integer' | 'number'; min: number; max: number }
  | { kind: 'boolean' }
  | { kind: 'choice'; choices: readonly string[] }
);

export const PARAMETERS = {
  rank: {
    kind: 'integer',
    min: 1,
    max: 1024,
    label: 'Rank',
    help: 'Taste dimensions per user and item. More can fit finer tastes, but is slower and overfits sooner.',
  },
  regParam: {
    kind: 'number',
    min: 0,
    max: 1e9,
    label: 'Regularisation',
    help: 'How hard the model is held back from fitting noise. Raise it when the model overfits.',
  },
  maxIter: {
    kind: 'integer',
    min: 0,
    max: 10_000,
    label: 'Iterations',
    help: 'Passes over the ratings.',
  },
  implicitPrefs: {
    kind: 'boolean',
    label: 'Implicit feedback',
    help: 'Read values as strength of interest (plays, clicks) instead of ratings, and judge the model by its top-N lists.',
  },
  alpha: {
    kind: 'number',
    min: 0,
    max: 1e9,
    label: 'Alpha',
    help: 'Implicit feedback only: a value v counts with confidence 1 + alpha·|v|.',
  },
  logCounts: {
    kind: 'boolean',
    label: 'Log of counts',
    help: 'Implicit feedback only: use log(1 + v) for v, so that a few huge counts do not drown the rest.',
  },
  nonnegative: {
    kind: 'boolean',
    label: 'Nonnegative',
    help: 'Keep every factor at zero or above.',
  },
  biases: {
    kind: 'boolean',
    label: 'Biases',
    help: 'Ratings only: add the mean and an offset for each user and item to the factors.',
  },
  biasRegParam: {
    kind: 'number',
    min: 0,
    max: 1e9,
    label: 'Bias regularisation',
    help: 'Each bias is damped as if its user or item had this many more, average, ratings.',
  },
  penalty: {
    kind: 'choice',
    choices: ['sqrt', 'count', 'constant'],
    label: 'Penalty growth',
    help: 'A user or item with n ratings is penalised by regParam times √n, n (as in Spark) or 1.',
  },
  solver: {
    kind: 'choice',
    choices: ['cg', 'cholesky'],
    label: 'Solver',
    help: 'Conjugate gradient (cg) is faster; Cholesky solves each step exactly.',
  },
  scaling: {
    kind: 'choice',
    choices: ['none', 'min-max', 'z-score'],
    label: 'Rating scaling',
    help: 'Rescale ratings before fitting. It is fitted on training rows and undone in every prediction.',
  },
  neighbours: {
    kind: 'integer',
    min: 1,
    max: 5000,
    label: 'Neighbours',
    help: 'How many nearest neighbours the model keeps for each item or user.',
  },
  centring: {
    kind: 'choice',
    choices: ['bias', 'mean', 'none'],
    label: 'Centring',
    help: 'Ratings only: what is taken off each rating before comparing, so that similarity reflects taste.',
  },
  shrinkage: {
    kind: 'number',
    min: 0,
    max: 1e9,
    label: 'Shrinkage',
    help: 'A similarity resting on n co-ratings is multiplied by n / (n + shrinkage).',
  },
  maxItems: {
    kind: 'integer',
    min: 1,
    max: 20_000,
    label: 'Largest system',
    help: 'When there are more users and more items than this, only this many most-rated items are kept.',
  },
  contentMethod: {
    kind: 'choice',
    choices: ['regression', 'similarity'],
    label: 'Method',
    help: 'Fit a regression for each user (ridge for ratings, logistic otherwise), or match items to those the user liked.',
  },
  contentWeight: {
    kind: 'number',
    min: 0,
    max: 1,
    label: 'Content weight',
    help: 'The share of the content model in the blend. Items that nobody has rated always use content alone.',
  },
  coldStartStrategy: {
    kind: 'choice',
    choices: ['fallback', 'drop', 'nan'],
    label: 'Cold start',
    help: 'For users and items without training rows: fall back to biases, drop their test rows, or predict NaN.',
  },
  clip: {
    kind: 'boolean',
    label: 'Clip to scale',
    help: 'Ratings only: keep predictions between the lowest and highest training rating when scoring.',
  },
} as const satisfies Record<string, Setting>;

export type ParamName = keyof typeof PARAMETERS;

type ValueOf<S extends Setting> = S extends { choices: readonly (infer Choice)[] }
  ? Choice
  : S extends { kind: 'boolean' }
    ? boolean
    : number;

export type ParamValues = { -readonly [Name in ParamName]: ValueOf<(typeof PARAMETERS)[Name]> };

/** What is left out takes its default, or is chosen from the training rows. */
export type Params = Partial<ParamValues>;

export type Grid = { [Name in ParamName]?: ParamValues[Name][] };

export const PARAM_NAMES = Object.keys(PARAMETERS) as ParamName[];

/** For showing a model's parameters: with no biases, their penalty means nothing. */
export function paramsInEffect(params: Params): Params {
  const hasEffect = ([name]: [string, unknown]): boolean =>
    name !== 'biasRegParam' || params.biases !== false;
  return Object.fromEntries(Object.entries(params).filter(hasEffect));
}
