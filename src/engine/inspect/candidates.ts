import { rowLength } from '../../core/sparse';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { formatCount } from '../../protocol/format';
import type { ListOptions } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';

/** The items, or the users, that lists with these options may hold. */
export function candidatesFor(
  open: OpenModel,
  side: 'users' | 'items',
  options: ListOptions,
): Uint32Array {
  const { table } = open;
  const model = open.model.listedBy(options.order);
  const { count, minRatings = 0, category } = options;
  if (!Number.isInteger(count) || count < 1)
    throw new UserError('A list must have a length of 1 or more.');
  if (minRatings === 0 && !category) return model.known(side);
  if (side === 'users')
    return model.known(side).filter((user) => rowLength(table.ratings, user) >= minRatings);

  const wanted = category?.toLowerCase();
  const isInCategory = (item: number): boolean =>
    !wanted ||
    (table.catalogue?.categories[item].some((name) => name.toLowerCase() === wanted) ?? false);
  return model
    .known(side)
    .filter((item) => model.itemCounts[item] >= minRatings && isInCategory(item));
}

/** `subject` names the lists, as in "This list has". */
export function shortLists(
  open: OpenModel,
  subject: string,
  { count, minRatings, category, order }: ListOptions,
): Finding {
  const reasons = [
    ...(open.model.listedBy(order) === open.model ? [] : ['the user would dislike the rest']),
    ...(open.model.listedBy(order).factors ? [] : ['the model has grounds to recommend no more']),
    ...(minRatings || category ? ['the filters leave no more'] : []),
  ];
  const reason = reasons.length > 0 ? reasons.join(', or ') : 'there are no more to choose from';
  return {
    code: 'short-list',
    severity: 'info',
    message: `${subject} fewer than ${formatCount(count)} entries: ${reason}.`,
  };
}
