// From a description to the code that fits and restores it, with any models that it is made of.
import type { Dataset } from '../core/dataset';
import type { Tensors } from '../core/storedModel';
import {
  unsetParams,
  type AlgorithmName,
  type ModelDescription,
  type ParamName,
  type Params,
  type ParamsOf,
} from '../protocol/algorithms';
import type { Finding } from '../protocol/findings';
import { als } from './als/als';
import { bias, mean, popular } from './baselines/baselines';
import { bayesianAls } from './bayesian/bayesianAls';
import { content } from './content/content';
import { ease } from './ease/ease';
import { hybrid } from './hybrid/hybrid';
import { itemCosine, userCosine } from './neighbours/cosineModels';
import { repeat } from './recency/repeat';
import { trending } from './recency/trending';
import type { Algorithm, Cost, FitContext, ModelData, Recommender, Shape } from './recommender';
import type { SearchRange } from './searchRange';

const IMPLEMENTATIONS: { [Name in AlgorithmName]: Algorithm<ParamsOf<Name>> } = {
  als,
  'bayesian-als': bayesianAls,
  'item-cosine': itemCosine,
  'user-cosine': userCosine,
  ease,
  content,
  hybrid,
  bias,
  trending,
  repeat,
  popular,
  mean,
};

/** An algorithm with its parameters and its members. */
interface Component {
  fit(data: Dataset, context: FitContext): Promise<Tensors>;
  restore(tensors: Tensors, data: ModelData): Recommender;
  cost(shape: Shape): Cost;
  caveats(shape: Shape): Finding[];
}

export function componentOf(model: ModelDescription): Component {
  const [unset] = unsetParams(model);
  if (unset) throw new Error(`${model.algorithm} has no value for ${unset}.`);
  // Having every parameter of its definition is what makes `params` the algorithm's own type.
  const algorithm: Algorithm<Params> = IMPLEMENTATIONS[model.algorithm];
  const { params } = model;
  const members = (algorithm.members?.(params) ?? []).map(({ prefix, model: member }) => ({
    prefix,
    ...componentOf(member),
  }));
  return {
    async fit(data, context) {
      const tensors: Tensors = {};
      for (const { prefix, fit } of members) {
        const own = await fit(data, { ...context, onIteration: undefined });
        for (const [name, tensor] of Object.entries(own)) tensors[prefix + name] = tensor;
      }
      return { ...tensors, ...(await algorithm.fit?.(data, params, context)) };
    },
    restore(tensors, data) {
      const parts = members.map(({ prefix, restore }) => restore(under(prefix, tensors), data));
      return algorithm.restore(tensors, data, params, parts);
    },
    cost: (shape) =>
      members
        .map(({ cost }) => cost(shape))
        .reduce(addCosts, algorithm.cost?.(shape, params) ?? FREE),
    caveats: (shape) => [
      ...(algorithm.caveats?.(shape, params) ?? []),
      ...members.flatMap(({ caveats }) => caveats(shape)),
    ],
  };
}

/** Where to look for each parameter that the description leaves on auto. */
export function searchRangesOf(model: ModelDescription, data: Dataset): [ParamName, SearchRange][] {
  const unset = unsetParams(model);
  if (unset.length === 0) return [];
  const ranges = IMPLEMENTATIONS[model.algorithm].searchRanges?.(data, model.params) ?? {};
  return (Object.entries(ranges) as [ParamName, SearchRange][]).filter(([name]) =>
    unset.includes(name),
  );
}

function under(prefix: string, tensors: Tensors): Tensors {
  const own = Object.entries(tensors).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(own.map(([name, tensor]) => [name.slice(prefix.length), tensor]));
}

const FREE: Cost = { operations: 0, bytes: 0 };

function addCosts(a: Cost, b: Cost): Cost {
  return { ...a, operations: a.operations + b.operations, bytes: a.bytes + b.bytes };
}
