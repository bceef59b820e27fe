import type { Model } from '../../models/model';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { BASKET_USER, type BatchRequest } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import type { OpenModel } from '../openModel';
import { freshUsers, servedAs, type FreshUsers } from '../serving/fresh';
import { personOf, unknownIds, unknownPerson } from './person';

/** A user or an item whose list is wanted, with its index in the model that makes that list. */
export interface Owner {
  id: string;
  model: Model;
  index: number;
}

export interface Owners {
  count: number;
  at: (place: number) => Owner;
  findings: Finding[];
}

/** Whose lists a batch asks for, in the order in which they are given. */
export async function ownersOf(open: OpenModel, request: BatchRequest, job: Job): Promise<Owners> {
  const { ids, history, basket, events, order } = request;
  const person = basket ? { basket } : events && { history: events };
  if (request.for === 'items' && (history ?? person))
    throw new UserError('A history or a basket gives lists of items, not of users.');
  if (person) {
    if (ids ?? history) throw new UserError('A basket has one list, and needs no user or history.');
    const served = await personOf(open, person, job);
    const findings = [...served.findings, ...unknownPerson(open, person, served)];
    const owner = { id: BASKET_USER, model: served.model, index: served.user };
    return { count: 1, at: () => owner, findings };
  }
  if (history) {
    const fresh = await freshUsers(open, history, job);
    const owners = named(open, 'user', ids ?? idsWith(open, fresh, request), order, fresh);
    return { ...owners, findings: [...fresh.findings, ...owners.findings] };
  }
  if (ids) return named(open, request.for === 'users' ? 'user' : 'item', ids, order);

  const { model, table } = open;
  const known = model.listedBy(order).known(request.for);
  const allIds = request.for === 'users' ? table.userIds : table.itemIds;
  const at = (place: number): Owner => ({ id: allIds[known[place]], model, index: known[place] });
  return { count: known.length, at, findings: [] };
}

function idsWith(open: OpenModel, fresh: FreshUsers, { everyone, order }: BatchRequest): string[] {
  const stored = everyone ? open.model.listedBy(order).known('users') : [];
  const storedIds = Array.from(stored, (user) => open.table.userIds[user]);
  return [...new Set([...storedIds, ...fresh.userIds])];
}

function named(
  open: OpenModel,
  side: 'user' | 'item',
  ids: string[],
  order: BatchRequest['order'],
  fresh?: FreshUsers,
): Owners {
  function ownerOf(id: string): Owner {
    if (side === 'item') return { id, model: open.model, index: open.itemIndex(id) };
    const { model, user } = servedAs(open, id, fresh);
    return { id, model, index: user };
  }
  const unknown = ids.filter((id) => {
    const { model, index } = ownerOf(id);
    const lister = model.listedBy(order);
    return !(side === 'user' ? lister.knowsUser(index) : lister.knowsItem(index));
  });
  const findings = unknownIds(open, side, unknown);
  return { count: ids.length, at: (place) => ownerOf(ids[place]), findings };
}
