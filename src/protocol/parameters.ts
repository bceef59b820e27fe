// What an algorithm says about itself. Validation, flags and forms all derive from this.
import type { ColdMethod } from './experimentDefaults';

export type ParamValue = number | boolean | string;

/**
 * A parameter has an effect on the kinds of feedback for which it has a default. A default of
 * `auto` is chosen from the training rows.
 */
interface Defaults<Value> {
  explicit?: Value | 'auto';
  implicit?: Value | 'auto';
  /** What stored models and runs that predate the parameter were fitted with. */
  formerly?: Value;
}

export type Parameter = {
  label: string;
  help: string;
  /** People turn it first, so forms show it without a further click. */
  leading?: true;
  /** It changes what other parameters mean, so a search chooses those anew for each value. */
  rescales?: true;
  /** Only `restore` reads it, so one fit serves all its values. */
  afterFit?: true;
  /** It means nothing while this other parameter is off. */
  requires?: string;
} & (
  | ({ kind: 'integer' | 'number'; min: number; max: number } & Defaults<number>)
  | ({ kind: 'boolean' } & Defaults<boolean>)
  | ({ kind: 'choice'; choices: readonly string[] } & Defaults<string>)
);

export interface AlgorithmDefinition {
  label: string;
  help: string;
  parameters: Record<string, Parameter>;
  /** The values that a search tries when the user gives none. */
  quickGrid?(mode: { implicit: boolean; preset?: 'spark' }): Record<string, ParamValue[]>;
  /** Without this, it is not offered. */
  needs?: 'ratings' | 'catalogue' | 'attributes' | 'times' | 'repeats';
  /** Those without any events that it can judge, by their features. */
  serves?: ColdMethod;
  /** It gives scores for ranking even on ratings, and never predicts a rating. */
  ranksOnly?: true;
  /** It combines the models in its `members`. */
  hasMembers?: true;
  /** What in the data it draws on, for a verdict. */
  signal?: string;
  /** Why it proposes an item, in a blend. One of the person's items takes the place of a last "…". */
  reason?: string;
}

/** The same default for ratings and for implicit feedback. */
export function always<const Value>(value: Value): { explicit: Value; implicit: Value } {
  return { explicit: value, implicit: value };
}

// A name is one flag and one key, so algorithms that share a parameter share its type and range.

export const IMPLICIT_PREFS = {
  kind: 'boolean',
  label: 'Implicit feedback',
  help: 'Read values as strength of interest (plays, clicks) instead of ratings, and judge the model by its top-N lists.',
} as const;

export const RANK = {
  kind: 'integer',
  min: 1,
  max: 1024,
  label: 'Rank',
  leading: true,
  help: 'Factors for each user and item. More can fit finer tastes, but is slower and overfits sooner.',
} as const;

export const REG_PARAM = {
  kind: 'number',
  min: 0,
  max: 1e9,
  label: 'Regularisation',
  leading: true,
  help: 'How hard the model is held back from fitting noise. Raise it when the model overfits.',
} as const;

export const MAX_ITER = {
  kind: 'integer',
  min: 0,
  max: 10_000,
  label: 'Iterations',
  leading: true,
  help: 'Passes over the training rows.',
} as const;

export const LOG_COUNTS = {
  kind: 'boolean',
  label: 'Log of counts',
  help: 'Implicit feedback only: use log(1 + v) for v, so that a few huge counts do not drown the rest.',
  implicit: 'auto',
  rescales: true,
} as const;

export const BIAS_REG_PARAM = {
  kind: 'number',
  min: 0,
  max: 1e9,
  label: 'Bias regularisation',
  help: 'Each bias is damped as if its user or item had this many more, average, ratings.',
  explicit: 3,
} as const;

export const COLD_START_STRATEGY = {
  kind: 'choice',
  choices: ['fallback', 'drop', 'nan'],
  label: 'Cold start',
  help: 'For users and items without training rows: fall back to biases, drop their test rows, or predict NaN.',
  explicit: 'fallback',
} as const;

/** What every model that predicts ratings has. */
export const RATING_OUTPUT = {
  coldStartStrategy: COLD_START_STRATEGY,
  clip: {
    kind: 'boolean',
    label: 'Clip to scale',
    help: 'Ratings only: keep predictions between the lowest and highest training rating when scoring.',
    explicit: true,
  },
} as const;
