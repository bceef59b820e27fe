// The models that are worth a try on some data, and their tuning.
import type { Dataset } from '../../core/dataset';
import { TRENDING } from '../../models/recency/definition';
import { shapeOf } from '../../models/shape';
import {
  ALGORITHMS,
  unsetParams,
  withDefaults,
  withParams,
  type AlgorithmName,
  type ModelDescription,
  type Params,
} from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { ValidationMethod } from '../../protocol/experimentDefaults';
import { setting } from '../../protocol/mentions';
import { isCold } from '../../protocol/splits';
import { chooseParams, firstGuess, type Search } from '../search/autoParams';
import { suits, type Task } from '../task';
import { workOf, type Budget } from './effort';

/** In chains of the usual length. */
const LONGEST_CHAIN = 5;

/** Small data gains the most from a longer chain, and can afford one. */
export function ratingModels(data: Dataset, budget: Budget): ModelDescription[] {
  const usual = firstGuess(withDefaults({ algorithm: 'bayesian-als' }, false), data);
  const affordable = Math.floor(budget.chain / workOf(usual, shapeOf(data.ratings)));
  const maxIter = Number(usual.params.maxIter) * Math.min(Math.max(1, affordable), LONGEST_CHAIN);
  return [
    { algorithm: 'als', params: {} },
    { algorithm: 'item-cosine', params: {} },
    { algorithm: 'user-cosine', params: {} },
    { algorithm: 'bayesian-als', params: { maxIter } },
  ];
}

/** The rating that stands beside a pick is one still to be given, which times say little about. */
export const RATING_MODELS_FOR_LISTS: ModelDescription[] = [
  { algorithm: 'als', params: {} },
  { algorithm: 'bayesian-als', params: { useTime: false } },
];

/** The cheap ones first, so that a search that is stopped early has something to keep. */
export const LIST_MODELS: ModelDescription[] = [
  { algorithm: 'popular', params: {} },
  { algorithm: 'trending', params: {} },
  { algorithm: 'repeat', params: {} },
  { algorithm: 'follows', params: {} },
  { algorithm: 'random-walk', params: {} },
  {
    algorithm: 'user-cosine',
    params: { implicitPrefs: true, neighbours: 300, similarityPower: 2.5, shrinkage: 0 },
  },
  { algorithm: 'item-cosine', params: { implicitPrefs: true, shrinkage: 2 } },
  { algorithm: 'spectral', params: {} },
  { algorithm: 'ease', params: {} },
  { algorithm: 'als', params: { implicitPrefs: true } },
  { algorithm: 'content', params: { implicitPrefs: true, contentMethod: 'similarity' } },
  { algorithm: 'attributes', params: {} },
];

/** Where only newcomers are scored, the models that need a history have nothing to say. */
export function listModelsFor(
  validation: ValidationMethod,
  { features }: Dataset,
): ModelDescription[] {
  if (!isCold(validation)) return LIST_MODELS;
  if (validation === 'new-items' && features.items.length === 0) {
    throw new UserError(
      `New items are judged by their features, and these items have none. Name a catalogue with ${setting('data.items')}.`,
    );
  }
  const impersonal = validation === 'new-users' ? ['popular', 'trending'] : [];
  return LIST_MODELS.filter(
    ({ algorithm }) =>
      impersonal.includes(algorithm) || ALGORITHMS[algorithm].serves === validation,
  );
}

/** Other views of a tuned model. None is worth a try alone, but each tells the ranker something. */
export function variantsOf(model: ModelDescription): ModelDescription[] {
  const { halfLife = 1, rank = 1, likedOnly } = model.params;
  const { min, max } = TRENDING.parameters.halfLife;
  const changes: { [Name in AlgorithmName]?: Params[] } = {
    follows: [{ memory: 0.1 }, { hops: 2 }],
    content: [{ newOnly: true }],
    trending: [{ halfLife: Math.min(halfLife * 4, max) }],
    repeat: [{ halfLife: Math.max(halfLife / 8, min) }],
    spectral: [{ rank: Math.ceil(rank / 4), linearWeight: 0 }],
    'random-walk': [
      { historyDamping: 1, activityDamping: 1, popularityDamping: 0.5 },
      { activityDamping: 1, ...(likedOnly !== undefined && { likedOnly: !likedOnly }) },
    ],
  };
  return (changes[model.algorithm] ?? []).map((change) => withParams(model, change));
}

/** A model that follows time is not the best for real use, so its twin without time joins the blend. */
export function stackMembers(models: ModelDescription[], { events }: Dataset): ModelDescription[] {
  const timed = models.filter(({ params }) => params.useTime && events.times);
  return [...models, ...timed.map((model) => withParams(model, { useTime: false }))];
}

export interface Proposals {
  models: ModelDescription[];
  /** Those that suit the data, but would take too much work. */
  tooCostly: ModelDescription[];
}

export function propose(
  offered: ModelDescription[],
  data: Dataset,
  task: Task,
  budget: Budget,
): Proposals {
  const suitable = offered
    .filter(({ algorithm }) => suits(algorithm, data, task))
    .map((model) => withDefaults(model, model.params.implicitPrefs ?? task.implicit));
  const shape = shapeOf(data.ratings);
  const tooCostly = suitable.filter(
    (model, at) => at > 0 && workOf(firstGuess(model, data), shape, shape.users) > budget.member,
  );
  return { models: suitable.filter((model) => !tooCostly.includes(model)), tooCostly };
}

/** Where fits are too much work, the parameters that would need them keep their first guess. */
export function withinBudget(
  model: ModelDescription,
  data: Dataset,
  budget: Budget,
): ModelDescription {
  const guess = firstGuess(model, data);
  if (workOf(guess, shapeOf(data.ratings)) <= budget.tuning) return model;
  const { parameters } = ALGORITHMS[model.algorithm];
  const costly = unsetParams(model).filter((name) => !parameters[name].afterFit);
  return withParams(model, Object.fromEntries(costly.map((name) => [name, guess.params[name]])));
}

export function tuneMember(
  model: ModelDescription,
  search: Search,
  budget: Budget,
): Promise<ModelDescription> {
  return chooseParams(withinBudget(model, search.data, budget), search);
}
