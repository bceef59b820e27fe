// The actions that findings offer. Each is a patch to the experiment.
import type { AlgorithmName } from '../protocol/algorithms';
import type { Experiment } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { Params, ParamValues } from '../protocol/parameters';

type Action = NonNullable<Finding['action']>;

/** Another algorithm at its defaults. How the values are to be read stays as the user said. */
function freshStart(label: string, algorithm: AlgorithmName, { params }: Experiment): Action {
  const tuned = Object.keys(params).filter((name) => name !== 'implicitPrefs');
  const cleared = Object.fromEntries(tuned.map((name) => [name, null]));
  return {
    label,
    patch: { algorithm, params: cleared, preset: null, tuning: null, backend: null },
  };
}

export function listModel(experiment: Experiment): Action {
  return freshStart('Train EASE for top-N lists', 'ease', experiment);
}

/** The default model, unless that is the one that disappointed. */
export function betterModel(experiment: Experiment, used: Params): Action {
  const { algorithm, preset, params, tuning } = experiment;
  const isTuned = tuning || Object.keys(params).some((name) => name !== 'implicitPrefs');
  if (algorithm !== 'als' || preset || isTuned)
    return freshStart('Train the default ALS', 'als', experiment);
  return used.implicitPrefs
    ? listModel(experiment)
    : freshStart('Train Bayesian ALS', 'bayesian-als', experiment);
}

/** After a search, the winner's other values are kept. */
export function moreRegularisation({ tuning }: Experiment, used: Params): Action {
  const regParam = Number(((used.regParam ?? 0) * 3).toPrecision(2)) || 0.1;
  const params = { ...(tuning && used), regParam };
  return { label: `Raise regParam to ${regParam}`, patch: { tuning: null, params } };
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
    label: `Keep users and items with ${least} or more rows`,
    patch: { data: { minUserRatings: least, minItemRatings: least } },
  };
}
