import { rowLengths } from '../../core/sparse';
import { itemCountsOf } from '../../models/shape';
import type { Item, User } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';

/** Entries by falling number of ratings, each with its searchable text. */
interface SearchIndex {
  order: Uint32Array;
  texts: string[];
}

/** Keyed by the list of ids, so an index lives as long as its data does. */
const indexes = new WeakMap<string[], SearchIndex>();

export function searchUsers(open: OpenModel, query: string, count: number): User[] {
  const { userIds, ratings } = open.table;
  const index = indexFor(
    userIds,
    () => rowLengths(ratings),
    (user) => userIds[user],
  );
  return search(index, query, count, open.userIndex(query.trim())).map((user) => open.user(user));
}

export function searchItems(open: OpenModel, query: string, count: number): Item[] {
  const { itemIds, catalogue } = open.table;
  const index = indexFor(
    itemIds,
    () => itemCountsOf(open.table.ratings),
    (item) => catalogue?.titles[item] ?? itemIds[item],
  );
  return search(index, query, count, open.itemIndex(query.trim())).map((item) => open.item(item));
}

function indexFor(
  ids: string[],
  ratingCounts: () => Uint32Array,
  textOf: (index: number) => string,
): SearchIndex {
  let index = indexes.get(ids);
  if (!index) {
    const counts = ratingCounts();
    const order = counts.map((_, at) => at).sort((a, b) => counts[b] - counts[a] || a - b);
    indexes.set(ids, (index = { order, texts: Array.from(order, (at) => fold(textOf(at))) }));
  }
  return index;
}

/** Without case or accents, so that "amelie" finds "Amélie". */
function fold(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** The exact id, then texts that start with the query, then those that hold all of its words. */
function search(
  { order, texts }: SearchIndex,
  query: string,
  count: number,
  exact: number,
): number[] {
  const phrase = fold(query.trim());
  const words = phrase.split(/\s+/);
  const [starting, holding]: number[][] = [exact >= 0 ? [exact] : [], []];
  for (let at = 0; at < texts.length && starting.length < count; at++) {
    if (order[at] === exact) continue;
    if (texts[at].startsWith(phrase)) starting.push(order[at]);
    else if (holding.length < count && words.every((word) => texts[at].includes(word)))
      holding.push(order[at]);
  }
  return [...starting, ...holding].slice(0, count);
}
