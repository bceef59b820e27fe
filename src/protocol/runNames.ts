import { ALGORITHMS, type ModelDescription } from './algorithms';
import type { ExperimentInput } from './experiment';
import { EXPERIMENT_DEFAULTS } from './experimentDefaults';
import type { BaselineName, Run } from './reports';

export function modelName({
  algorithm,
  preset,
}: Pick<ExperimentInput, 'algorithm' | 'preset'>): string {
  const { label } = ALGORITHMS[algorithm ?? EXPERIMENT_DEFAULTS.algorithm];
  return preset ? `${label} (Spark preset)` : label;
}

/** Tells apart the models of one algorithm that stand side by side in a table. */
export function modelLabel({ algorithm, params }: ModelDescription): string {
  const { label } = ALGORITHMS[algorithm];
  return algorithm === 'als' && params.implicitPrefs ? `Implicit ${label}` : label;
}

export function baselineLabel(name: BaselineName): string {
  return name === 'chance' ? 'Chance' : ALGORITHMS[name].label;
}

/** What a run is called everywhere. */
export function runName({ kind, experiment }: Pick<Run, 'kind' | 'experiment'>): string {
  const name = modelName(experiment);
  return { train: name, tune: `Tuned ${name}`, compare: 'Comparison', auto: 'Best recommender' }[
    kind
  ];
}
