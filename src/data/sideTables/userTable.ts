import type { DataSpec } from '../../protocol/experiment';
import type { Job } from '../../protocol/job';
import { itemKindIn, namesRater, plainName, wordsOf } from '../columns/names';
import { profileColumns } from '../columns/profile';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { nameOf } from '../tables/neighbours';
import { findSideTable, type SideTable, type TableSearch } from './sideTable';

/** Files of these names may be about others than the raters, so their id column must say so. */
const VAGUE_WORDS = /^(people|profiles?|accounts?|players?|sessions?|demographics?)$/;
const OTHER_TABLE_WORDS =
  /^(ratings?|reviews?|events?|orders?|friends?|tags?|train|test|readme|factors|recs|recommendations)$/;

/** Opens the user table that is named, or else looks for one beside the ratings. */
export function planUserTable(spec: DataSpec, plan: RatingsPlan, job: Job): Promise<TableSearch> {
  const [idColumn, itemColumn] = [plan.roles.user, plan.roles.item].map(
    (column) => plan.table.columns[column],
  );
  const ownWords = wordsOf(nameOf(plan.original));
  const userWord = wordsOf(idColumn).find((word) => /\D/.test(word)) ?? '';
  const isOwnKind = (word: string): boolean => word === userWord || word === `${userWord}s`;
  const namesUsers = (word: string): boolean =>
    isOwnKind(word) ||
    (word.length > 1 && !VAGUE_WORDS.test(word) && [word, word.replace(/s$/, '')].some(namesRater));

  function meritOf(name: string): number {
    const words = wordsOf(name);
    const isOther = itemKindIn(name) ?? words.some((word) => OTHER_TABLE_WORDS.test(word));
    const speaksOfUsers = words.some((word) => namesUsers(word) || VAGUE_WORDS.test(word));
    // The users of baskets are line numbers, which would match any table's ids by chance.
    if (isOther || !speaksOfUsers || plan.layout === 'baskets') return -Infinity;
    const shared = words.filter((word) => ownWords.includes(word)).length;
    return (words.some(isOwnKind) ? 10 : 0) + 2 * shared - words.length;
  }

  const isLikely = (name: string): boolean => wordsOf(name).some(namesUsers);

  /** One row a user, with something to say of each, and no items. */
  function fits({ table, id }: SideTable): boolean {
    const names = table.columns.map(plainName);
    const hasItems = table.dialect.header && names.includes(plainName(itemColumn));
    const isOfRaters = isLikely(nameOf(table)) || names[id] === plainName(idColumn);
    return names.length > 1 && !hasItems && isOfRaters && profileColumns(table)(id).isUnique;
  }

  const signs = { side: 'users', idColumn, meritOf, isLikely, fits } as const;
  return findSideTable(signs, spec, plan.original, job);
}
