import { rowLength } from '../../core/sparse';
import { allowedAmong, type ItemRules } from '../../models/rules/itemRules';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { formatCount } from '../../protocol/format';
import type { ListOptions } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';

/** The items, or the users, that lists with these options may hold. */
export function candidatesFor(
  open: OpenModel,
  side: 'users' | 'items',
  { count, minRatings = 0, order }: ListOptions,
  rules?: ItemRules,
): Uint32Array {
  if (!Number.isInteger(count) || count < 1)
    throw new UserError('A list must have a length of 1 or more.');
  const model = open.model.listedBy(order);
  const known = allowedAmong(model.known(side), rules);
  if (minRatings === 0) return known;
  const countOf = (index: number): number =>
    side === 'users' ? rowLength(open.table.ratings, index) : model.itemCounts[index];
  return known.filter((index) => countOf(index) >= minRatings);
}

/** `subject` names the lists, as in "This list has". */
export function shortLists(
  open: OpenModel,
  subject: string,
  { count, minRatings, order }: ListOptions,
  rules?: ItemRules,
): Finding {
  const lister = open.model.listedBy(order);
  // Under rules, a list is short only when no candidate is left.
  const reasons = [
    ...(rules || lister === open.model ? [] : ['the user would dislike the rest']),
    ...(rules || lister.factors ? [] : ['the model has grounds to recommend no more']),
    ...(rules || minRatings ? ['the filters leave no more'] : []),
  ];
  const reason = reasons.length > 0 ? reasons.join(', or ') : 'there are no more to choose from';
  return {
    code: 'short-list',
    severity: 'info',
    message: `${subject} fewer than ${formatCount(count)} entries: ${reason}.`,
  };
}
