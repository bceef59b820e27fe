// Every algorithm's definition, and the types and defaults that follow from them. A definition
// stands beside its algorithm's code, but belongs to this layer: pages load it too.
import { ALS, IMPLICIT_ALS, SPARK_PRESET } from '../models/als/definition';
import { ATTRIBUTES } from '../models/attributes/definition';
import { BIAS, MEAN, POPULAR } from '../models/baselines/definition';
import { BAYESIAN_ALS } from '../models/bayesian/definition';
import { BLEND, type RankerWeights } from '../models/blend/definition';
import { CONTENT } from '../models/content/definition';
import { EASE } from '../models/ease/definition';
import { FOLLOWS } from '../models/follows/definition';
import { HYBRID } from '../models/hybrid/definition';
import { ITEM_COSINE, USER_COSINE } from '../models/neighbours/definition';
import { RANDOM_WALK } from '../models/randomWalk/definition';
import { REPEAT, TRENDING } from '../models/recency/definition';
import { SPECTRAL } from '../models/spectral/definition';
import { STACK, type StackWeights } from '../models/stack/definition';
import { IMPLICIT_PREFS, type AlgorithmDefinition, type Parameter } from './parameters';

export { SPARK_PRESET, SPARK_TUTORIAL_SEARCH } from '../models/als/definition';

const DEFINITIONS = {
  als: ALS,
  'bayesian-als': BAYESIAN_ALS,
  'implicit-als': IMPLICIT_ALS,
  'item-cosine': ITEM_COSINE,
  'user-cosine': USER_COSINE,
  ease: EASE,
  spectral: SPECTRAL,
  'random-walk': RANDOM_WALK,
  follows: FOLLOWS,
  content: CONTENT,
  hybrid: HYBRID,
  attributes: ATTRIBUTES,
  blend: BLEND,
  stack: STACK,
  bias: BIAS,
  trending: TRENDING,
  repeat: REPEAT,
  popular: POPULAR,
  mean: MEAN,
};

export type AlgorithmName = keyof typeof DEFINITIONS;
export const ALGORITHMS: Record<AlgorithmName, AlgorithmDefinition> = DEFINITIONS;
export const ALGORITHM_NAMES = Object.keys(DEFINITIONS) as AlgorithmName[];

type ParametersOf<Name extends AlgorithmName> = (typeof DEFINITIONS)[Name]['parameters'];

type ValueOf<P> = P extends { choices: readonly (infer Choice)[] }
  ? Choice
  : P extends { kind: 'boolean' }
    ? boolean
    : number;

type InEffect<Table, Mode extends string> = {
  [Key in keyof Table as Table[Key] extends Record<Mode, unknown> ? Key : never]: ValueOf<
    Table[Key]
  >;
};

/** What an algorithm is fitted with: its own parameters, for one kind of feedback, all set. */
export type ParamsOf<Name extends AlgorithmName> =
  | ({ implicitPrefs: false } & InEffect<ParametersOf<Name>, 'explicit'>)
  | ((typeof DEFINITIONS)[Name] extends { needs: 'ratings' }
      ? never
      : { implicitPrefs: true } & InEffect<ParametersOf<Name>, 'implicit'>);

type AnyParameters = ParametersOf<AlgorithmName> | { implicitPrefs: typeof IMPLICIT_PREFS };
type KeysOf<Table> = Table extends unknown ? keyof Table : never;
type ValueAt<Table, Key> = Table extends unknown ? ValueOf<Table[Key & keyof Table]> : never;

export type ParamName = KeysOf<AnyParameters>;

/** Models within a model. Experiment files and reports have them, and flags and forms do not. */
export interface NestedParams {
  /** Of a blend: one of lists has a ranker, and one of ratings has weights. */
  members?: ModelDescription[];
  ranker?: RankerWeights;
  weights?: StackWeights;
  /** Of a model that predicts ratings: a second model, which orders its lists. */
  picks?: ModelDescription;
  range?: RangeSlopes;
}

/** How far a true rating may lie from its prediction, for each sign of doubt in models/ranges.ts. */
export interface RangeSlopes {
  /** Of true ratings, that a range is meant to hold. */
  share: number;
  below: number[];
  above: number[];
}

/** Parameters as flags, forms and files give them. What is left out takes its default. */
export type Params = { [Name in ParamName]?: ValueAt<AnyParameters, Name> } & NestedParams;
export type Grid = { [Name in ParamName]?: ValueAt<AnyParameters, Name>[] };
export type Defaults = { [Name in ParamName]?: Params[Name] | 'auto' };

/** A model before it is fitted. Parameters on `auto` are absent until a search has chosen them. */
export interface ModelDescription {
  algorithm: AlgorithmName;
  params: Params;
}

const parametersOf = (algorithm: AlgorithmName): [ParamName, Parameter][] =>
  Object.entries(ALGORITHMS[algorithm].parameters) as [ParamName, Parameter][];

/** Every algorithm's parameters, by name. */
export const PARAMETERS = Object.fromEntries([
  ...ALGORITHM_NAMES.flatMap(parametersOf),
  ['implicitPrefs', IMPLICIT_PREFS],
]) as Record<ParamName, Parameter>;

export const PARAM_NAMES = Object.keys(PARAMETERS) as ParamName[];

export interface ModelChoice {
  algorithm: AlgorithmName;
  preset?: 'spark';
}

/** The parameters that have an effect on this kind of model, with their defaults. */
export function defaultsFor({ algorithm, preset }: ModelChoice, implicit: boolean): Defaults {
  const overrides: Params = preset ? SPARK_PRESET : {};
  return Object.fromEntries(
    parametersOf(algorithm).flatMap(([name, parameter]) => {
      const value = parameter[implicit ? 'implicit' : 'explicit'];
      return value === undefined ? [] : [[name, overrides[name] ?? value]];
    }),
  );
}

/** The model that is asked for: the given parameters that have an effect, and the defaults. */
export function withDefaults(
  choice: ModelChoice & { params?: Params },
  implicit: boolean,
): ModelDescription {
  const values = Object.entries(defaultsFor(choice, implicit))
    .map(([name, fallback]) => [name, choice.params?.[name as ParamName] ?? fallback] as const)
    .filter(([, value]) => value !== 'auto');
  const model = {
    algorithm: choice.algorithm,
    params: { ...Object.fromEntries(values), implicitPrefs: implicit },
  };
  const { members, ranker, weights, picks, range } = choice.params ?? {};
  const nested = {
    ...(ALGORITHMS[model.algorithm].hasMembers && {
      ...(members && { members }),
      ...(predictsRatings(model) ? weights && { weights } : ranker && { ranker }),
    }),
    ...(predictsRatings(model) && { ...(picks && { picks }), ...(range && { range }) }),
  };
  return mapNested({ ...model, params: { ...model.params, ...nested } }, (inner) =>
    withDefaults(inner, inner.params.implicitPrefs ?? implicit),
  );
}

/** The description with each model directly within it changed. */
export function mapNested(
  { algorithm, params }: ModelDescription,
  change: (inner: ModelDescription) => ModelDescription,
): ModelDescription {
  const { members, picks } = params;
  const nested = {
    ...(members && { members: members.map(change) }),
    ...(picks && { picks: change(picks) }),
  };
  return { algorithm, params: { ...params, ...nested } };
}

/** The model, and every model within it. */
export function allModelsIn(model: ModelDescription): ModelDescription[] {
  const { members = [], picks } = model.params;
  return [model, ...[...members, ...(picks ? [picks] : [])].flatMap(allModelsIn)];
}

export function withoutPicks(model: ModelDescription): ModelDescription {
  return withParams(model, { picks: undefined });
}

export function withParams(model: ModelDescription, changes: Params): ModelDescription {
  const params = { ...model.params, ...changes };
  return withDefaults({ algorithm: model.algorithm, params }, params.implicitPrefs ?? false);
}

/** The parameters that have an effect, and no value yet. */
export function unsetParams({ algorithm, params }: ModelDescription): ParamName[] {
  const names = Object.keys(defaultsFor({ algorithm }, params.implicitPrefs ?? false));
  return (names as ParamName[]).filter((name) => params[name] === undefined);
}

/** A stored description, with the parameters that are newer than it set to what it meant. */
export function upgraded(model: ModelDescription): ModelDescription {
  const added = unsetParams(model).flatMap((name) => {
    const { formerly } = ALGORITHMS[model.algorithm].parameters[name];
    return formerly === undefined ? [] : [[name, formerly] as const];
  });
  const params = { ...model.params, ...Object.fromEntries(added) };
  return mapNested({ algorithm: model.algorithm, params }, upgraded);
}

/** For showing a model's own parameters. */
export function paramsInEffect({ algorithm, params }: ModelDescription): Params {
  const hasEffect = ([name]: [string, unknown]): boolean => {
    const { requires } = ALGORITHMS[algorithm].parameters[name] ?? {};
    return (
      name in PARAMETERS && (requires === undefined || params[requires as ParamName] !== false)
    );
  };
  return Object.fromEntries(Object.entries(params).filter(hasEffect));
}

export function quickGrid({ algorithm, preset }: ModelChoice, implicit: boolean): Grid {
  return ALGORITHMS[algorithm].quickGrid?.({ implicit, preset }) ?? {};
}

export function predictsRatings({ algorithm, params }: ModelDescription): boolean {
  return !params.implicitPrefs && !ALGORITHMS[algorithm].ranksOnly;
}

/** Whether values are read as implicit feedback: as told, else as the preset or the data says. */
export function usesImplicit(
  { preset, params }: { preset?: 'spark'; params?: Params },
  feedback: 'ratings' | 'counts' | 'interactions',
): boolean {
  return params?.implicitPrefs ?? (preset ? SPARK_PRESET.implicitPrefs : feedback !== 'ratings');
}
