// Lists of items under a shop's rules. Serving and scoring both make theirs here.
import type { TopLists } from '../../compute/topByDotProduct';
import type { Compute } from '../../compute/workspace';
import { lazy } from '../../core/lazy';
import { findColumn, type SparseMatrix } from '../../core/sparse';
import { yieldIfDue } from '../../core/yielding';
import type { ListOptions } from '../../protocol/inspection';
import { emptyLists, lengthOf, listAt, topItems } from '../lists';
import type { Model } from '../model';
import { dislikesOf } from '../picks';
import type { Scorer } from '../recommender';
import { topLists, type ListRequest } from '../topLists';
import type { ItemRules } from './itemRules';
import { likenessOf } from './likeness';
import { RuledList } from './ruledList';

type Request = ListRequest & Pick<ListOptions, 'order'>;

/** A list is chosen from this many items for each of its places, and at most so many more. */
const OFFERED = { forVariety: 10, forLimit: 4, mostExtra: 1000 };
/** Variety is chosen from no fewer, so that a short list has as much to choose from as a top ten. */
const FEWEST_FOR_VARIETY = 100;

/** The request's candidates are those that the rules allow. Without rules, these are `topLists`. */
export async function ruledLists(
  model: Model,
  request: Request,
  rules: ItemRules | undefined,
  compute: Compute,
): Promise<TopLists> {
  if (!rules) return topLists(model, request, compute);
  const { owners } = request;
  const lists = emptyLists(owners.length, lengthOf(request));
  const deeper = { ...request, length: depthFor(lists.length, rules) };
  const offers = await topLists(model, deeper, compute);
  const likeness = likenessOf(rules.categories, model.data.ratings);
  for (const [at, user] of owners.entries()) {
    const list = new RuledList(lists.length, rules, likeness);
    list.chooseFrom(listAt(offers, at));
    if (!list.isFull) fillUp(list, model, user, deeper);
    list.entries.forEach(({ index, score }, place) => {
      lists.indices[at * lists.length + place] = index;
      lists.scores[at * lists.length + place] = score;
    });
    await yieldIfDue(compute.job);
  }
  return lists;
}

/** One list from a whole ranking of items, such as an item's neighbours. */
export function ruledRanking(
  ranking: Uint32Array,
  scores: ArrayLike<number>,
  length: number,
  rules: ItemRules,
  ratings: SparseMatrix,
): number[] {
  const list = new RuledList(length, rules, likenessOf(rules.categories, ratings));
  const depth = depthFor(length, rules);
  let left = ranking.filter((item) => rules.allowed[item] === 1);
  for (; !list.isFull && left.length > 0; left = left.filter((item) => list.hasRoomFor(item)))
    list.chooseFrom(
      Array.from(left.subarray(0, depth), (index) => ({ index, score: scores[index] })),
    );
  return list.entries.map(({ index }) => index);
}

function depthFor(length: number, { variety, maxPerCategory }: ItemRules): number {
  const deepest = length + OFFERED.mostExtra;
  if (variety > 0)
    return Math.min(deepest, Math.max(FEWEST_FOR_VARIETY, OFFERED.forVariety * length));
  return maxPerCategory < length ? Math.min(deepest, OFFERED.forLimit * length) : length;
}

/**
 * A list stays full while any candidate fits it. It takes the model's further choices, then the
 * fallback's where the model has no grounds, and last of all what the user would dislike.
 */
function fillUp(list: RuledList, model: Model, user: number, request: Request): void {
  const lister = model.listedBy(request.order);
  const history = model.historyOf(user);
  const isNew = (item: number): boolean =>
    request.includeSeen || findColumn(history.columns, item) < 0;
  const own = lazy(() => lister.forUser(user));
  const fallback = lazy(() => lister.fallbackFor(history));
  const scores = new Float32Array(model.itemCounts.length);

  function takeFrom(items: Uint32Array, scorer: () => Scorer): void {
    while (!list.isFull) {
      items = items.filter((item) => list.hasRoomFor(item));
      if (items.length === 0) return;
      const best = topItems(scorer(), { ...request, candidates: items }, history.columns, scores);
      const offered = listAt(best, 0);
      if (offered.length === 0) return;
      const first = list.entries.length;
      list.chooseFrom(offered);
      // The fallback only orders its items: their scores are the model's, as `explain` gives them.
      if (scorer === fallback)
        for (const entry of list.entries.slice(first)) entry.score = own().score(entry.index);
    }
  }

  const left = request.candidates.filter((item) => isNew(item) && list.hasRoomFor(item));
  const tiers = [left];
  if (lister !== model && left.length > 0) {
    const dislikes = dislikesOf(model, user);
    tiers.unshift(left.filter((item) => !dislikes(item)));
  }
  for (const items of tiers) for (const scorer of [own, fallback]) takeFrom(items, scorer);
}
