// Changes to an experiment that touch more than one setting.
import {
  ALGORITHM_NAMES,
  ALGORITHMS,
  defaultsFor,
  usesImplicit,
  type AlgorithmName,
  type Defaults,
  type ModelChoice,
  type ModelDescription,
  type ParamName,
  type Params,
} from '../../src/protocol/algorithms';
import type { Feedback, Reading } from '../../src/protocol/datasetReport';
import type { ExperimentInput } from '../../src/protocol/experiment';
import { EXPERIMENT_DEFAULTS } from '../../src/protocol/experimentDefaults';
import { applyPatch, type ExperimentPatch } from '../../src/protocol/findings';

export interface ExperimentEditor {
  experiment: ExperimentInput;
  onChange: (experiment: ExperimentInput) => void;
}

export function patcher({
  experiment,
  onChange,
}: ExperimentEditor): (patch: ExperimentPatch) => void {
  return (patch) => onChange(applyPatch(experiment, patch));
}

export function choiceOf({ algorithm, preset }: ExperimentInput): ModelChoice {
  return { algorithm: algorithm ?? EXPERIMENT_DEFAULTS.algorithm, preset };
}

/** The model that would be fitted: Spark has only its own ALS, with or without the preset. */
export function fittedChoice(experiment: ExperimentInput): ModelChoice {
  const choice = choiceOf(experiment);
  const isSparksOwn = experiment.backend === 'spark' && choice.algorithm === 'als';
  return isSparksOwn ? { ...choice, preset: 'spark' } : choice;
}

/** The parameters that have an effect in this experiment, with their defaults. */
export function applicableDefaults(experiment: ExperimentInput, feedback: Feedback): Defaults {
  return defaultsFor(fittedChoice(experiment), usesImplicit(experiment, feedback));
}

export function isLeading(experiment: ExperimentInput, name: ParamName): boolean {
  return ALGORITHMS[choiceOf(experiment).algorithm].parameters[name]?.leading ?? false;
}

export function feedbackOf({ data }: ExperimentInput, reading?: Reading): Feedback {
  return reading?.feedback ?? data.feedback ?? 'ratings';
}

/** The chosen algorithm, and those whose needs are met. Data that is yet unread rules none out. */
export function offeredAlgorithms(experiment: ExperimentInput, reading?: Reading): AlgorithmName[] {
  const has = {
    ratings: !usesImplicit(experiment, feedbackOf(experiment, reading)),
    catalogue: reading?.catalogue !== null,
    attributes: !reading || !!reading.users,
    times: reading?.timeCol !== null,
    repeats: experiment.includeSeen,
  };
  return ALGORITHM_NAMES.filter((name) => {
    const { needs } = ALGORITHMS[name];
    return name === choiceOf(experiment).algorithm || needs === undefined || has[needs];
  });
}

/** Parameters and grids do not carry over: the same regParam means something else in each model. */
export function withModel(
  experiment: ExperimentInput,
  { algorithm, preset }: ModelChoice,
): ExperimentInput {
  const implicitPrefs = experiment.params?.implicitPrefs;
  const cleared = applyPatch(experiment, {
    params: null,
    tuning: experiment.tuning && { grid: null },
  });
  return applyPatch(cleared, { algorithm, preset: preset ?? null, params: { implicitPrefs } });
}

/** The same data and scoring, with the choice of model left to a search on this machine. */
export function withAnyModel(experiment: ExperimentInput): ExperimentInput {
  const open = withModel(withoutTuning(experiment), { algorithm: EXPERIMENT_DEFAULTS.algorithm });
  return applyPatch(open, { goal: 'lists', backend: null, spark: null });
}

/** The training run for one row of a comparison, whose lists come from no second model. */
export function withRow(
  experiment: ExperimentInput,
  { algorithm, params }: ModelDescription,
): ExperimentInput {
  return applyPatch(withModel(withoutTuning(experiment), { algorithm }), {
    goal: null,
    backend: 'local',
    params: { implicitPrefs: params.implicitPrefs || undefined },
  });
}

/** The single training run that one point of a search stands for. */
export function withoutTuning(experiment: ExperimentInput, params: Params = {}): ExperimentInput {
  return applyPatch(experiment, { tuning: null, params });
}
