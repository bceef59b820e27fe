import { predictsRatings, withParams, type ModelDescription } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { modelLabel } from '../../protocol/runNames';
import { chooseParams, type Search } from '../search/autoParams';
import { BUDGETS } from './effort';
import { validationLists } from './examples';
import { learnRanker } from './learnRanker';
import { learnStack } from './learnStack';
import {
  LIST_MODELS,
  propose,
  ratingModels,
  stackMembers,
  tuneMember,
  variantsOf,
} from './members';

const BUDGET = BUDGETS.normal;

/** Settles all that a description leaves open. For a blend that may be its members and their weights. */
export async function complete(model: ModelDescription, search: Search): Promise<ModelDescription> {
  if (model.algorithm === 'blend') return completeBlend(model, search);
  return model.algorithm === 'stack' ? completeStack(model, search) : chooseParams(model, search);
}

async function completeBlend(model: ModelDescription, search: Search): Promise<ModelDescription> {
  const { data, task, holdoutAt } = search;
  const members = await tunedMembers(model, LIST_MODELS, search);
  if (!model.params.members) members.push(...members.flatMap(variantsOf));
  if (model.params.ranker) return withParams(model, { members });
  const lists = await validationLists(members, holdoutAt, BUDGET, task);
  const { weights } = await learnRanker(lists, data.ratings.rowCount, task);
  return withParams(model, { members, ranker: weights });
}

async function completeStack(model: ModelDescription, search: Search): Promise<ModelDescription> {
  const tuned = await tunedMembers(model, ratingModels(search.data, BUDGETS.quick), search);
  // The last of the usual members is as a rule the most accurate, so it leads.
  const members = model.params.members ? tuned : stackMembers(tuned.reverse(), search.data);
  const misfit = members.find((member) => !predictsRatings(member));
  if (misfit)
    throw new UserError(
      `${modelLabel(misfit)} predicts no ratings, so it cannot be in a blend of ratings.`,
    );
  const weights = model.params.weights ?? (await learnStack(members, search, BUDGET)).weights;
  return withParams(model, { members, weights });
}

async function tunedMembers(
  { params }: ModelDescription,
  usual: ModelDescription[],
  search: Search,
): Promise<ModelDescription[]> {
  const members = [];
  for (const member of params.members ?? propose(usual, search.data, search.task, BUDGET).models)
    members.push(await tuneMember(member, search, BUDGET));
  return members;
}
