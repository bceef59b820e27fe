import { ALGORITHMS, withParams, type ModelDescription } from '../../protocol/algorithms';
import { chooseParams, type Search } from '../search/autoParams';
import { BUDGETS } from './effort';
import { validationLists } from './examples';
import { learnRanker } from './learnRanker';
import { LIST_MODELS, propose, tuneMember, variantsOf } from './members';

/** Settles all that a description leaves open. For a blend that may be its members and its ranker. */
export async function complete(model: ModelDescription, search: Search): Promise<ModelDescription> {
  if (!ALGORITHMS[model.algorithm].hasMembers) return chooseParams(model, search);
  const { data, task, holdoutAt } = search;
  const budget = BUDGETS.normal;
  const members = [];
  for (const member of model.params.members ?? propose(LIST_MODELS, data, task, budget).models)
    members.push(await tuneMember(member, search, budget));
  if (!model.params.members) members.push(...members.flatMap(variantsOf));
  if (model.params.ranker) return withParams(model, { members });
  const lists = await validationLists(members, holdoutAt, budget, task);
  const { weights } = await learnRanker(lists, data.ratings.rowCount, task);
  return withParams(model, { members, ranker: weights });
}
