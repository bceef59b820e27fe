// The actions that findings offer. Each is a patch to the experiment.
import type { AlgorithmName, Params } from '../../protocol/algorithms';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';

type Action = NonNullable<Finding['action']>;

/** Another algorithm at its defaults. How the values are to be read stays as the user said. */
export function train(label: string, algorithm: AlgorithmName, { params }: Experiment): Action {
  const tuned = Object.keys(params).filter((name) => name !== 'implicitPrefs');
  const cleared = Object.fromEntries(tuned.map((name) => [name, null]));
  return {
    label,
    patch: { algorithm, params: cleared, preset: null, tuning: null, backend: null },
  };
}

export function betterLists(experiment: Experiment): Action {
  if (experiment.goal === 'lists' || experiment.backend === 'spark')
    return train('Train EASE for top-N lists', 'ease', experiment);
  return { label: 'Also learn what people choose', patch: { goal: 'lists' } };
}

/** The default model, unless that is the one that disappointed. */
export function betterRatings(experiment: Experiment): Action {
  const { algorithm, preset, params, tuning } = experiment;
  const isTuned = tuning || Object.keys(params).some((name) => name !== 'implicitPrefs');
  if (algorithm !== 'als' || preset || isTuned)
    return train('Train the default ALS', 'als', experiment);
  return train('Train Bayesian ALS', 'bayesian-als', experiment);
}

/** After a search, the winner's other values are kept. */
export function moreRegularisation({ tuning }: Experiment, used: Params): Action {
  const regParam = Number(((used.regParam ?? 0) * 3).toPrecision(2)) || 0.1;
  const params = { ...(tuning && used), regParam };
  return { label: `Raise regParam to ${regParam}`, patch: { tuning: null, params } };
}

export function coldStart(coldStartStrategy: 'drop' | 'fallback'): Action {
  if (coldStartStrategy === 'drop')
    return { label: 'Drop cold rows', patch: { params: { coldStartStrategy } } };
  return { label: 'Score every row', patch: { backend: null, params: { coldStartStrategy } } };
}
