// The actions that findings offer. Each is a patch to the experiment.
import type { Experiment } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { Params, ParamValues } from '../protocol/parameters';

type Action = NonNullable<Finding['action']>;

const FRESH_START = { preset: null, params: null, tuning: null, backend: null } as const;

export const LIST_MODEL: Action = {
  label: 'Train EASE for top-N lists',
  patch: { ...FRESH_START, algorithm: 'ease' },
};

/** The default model, unless that is the one that disappointed. */
export function betterModel(
  { algorithm, preset, params, tuning }: Experiment,
  used: Params,
): Action | undefined {
  const isDefault = algorithm === 'als' && !preset && !tuning && Object.keys(params).length === 0;
  if (!isDefault)
    return { label: 'Train the default ALS', patch: { ...FRESH_START, algorithm: 'als' } };
  if (used.implicitPrefs) return LIST_MODEL;
  return { label: 'Train Bayesian ALS', patch: { ...FRESH_START, algorithm: 'bayesian-als' } };
}

export function moreRegularisation(current: number): Action {
  const regParam = Number((current * 3).toPrecision(2)) || 0.1;
  return { label: `Raise regParam to ${regParam}`, patch: { tuning: null, params: { regParam } } };
}

export function coldStart(
  coldStartStrategy: Exclude<ParamValues['coldStartStrategy'], 'nan'>,
): Action {
  if (coldStartStrategy === 'drop')
    return { label: 'Drop cold rows', patch: { params: { coldStartStrategy } } };
  return { label: 'Score every row', patch: { backend: null, params: { coldStartStrategy } } };
}

export function denserData({ data }: Experiment): Action {
  const least = Math.max(5, 2 * (data.minUserRatings ?? 0), 2 * (data.minItemRatings ?? 0));
  return {
    label: `Keep users and items with ${least} or more ratings`,
    patch: { data: { minUserRatings: least, minItemRatings: least } },
  };
}
