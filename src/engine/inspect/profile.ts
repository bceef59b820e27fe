import type { TopLists } from '../../compute/topByDotProduct';
import { asWritten } from '../../core/sparse';
import { listAt, topItems } from '../../models/lists';
import { dislikesOf, withoutDislikes } from '../../models/picks';
import type { Item, ListOptions, Person, Profile } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';
import { candidatesFor, shortLists } from './candidates';
import { countCategories } from './describe';
import { personOf, scored } from './person';

const CATEGORIES_SHOWN = 8;

/** One person's favourites beside their recommendations. */
export async function profile(
  open: OpenModel,
  person: Person,
  options: ListOptions,
): Promise<Profile> {
  const { model } = open;
  const { scorerIn, history, findings } = personOf(open, person);
  const lister = model.listedBy(options.order);
  const own = scorerIn(model);
  const listing = lister === model ? own : scorerIn(lister);
  const candidates = candidatesFor(open, 'items', options);
  const wanted = { candidates, length: options.count, includeSeen: open.includesSeen(options) };
  const listOf = (length: number): TopLists =>
    topItems(
      listing,
      { ...wanted, length },
      history.columns,
      new Float32Array(model.itemCounts.length),
    );
  const list =
    lister === model
      ? listOf(options.count)
      : await withoutDislikes(1, wanted, {
          listsOf: (_, length) => listOf(length),
          dislikes: () => dislikesOf(model, own, history),
        });
  const recommendations = listAt(list, 0).map(({ index, score }) => ({
    ...open.item(index),
    ...scored(model, options, score, () => own.score(index)),
  }));
  if (recommendations.length < options.count)
    findings.push(shortLists(open, 'This list has', options));

  // Of equally rated items, the better known say more about a person at a glance.
  const rated = Array.from(history.columns, (item, at) => ({
    ...open.item(item),
    rating: asWritten(history.values[at]),
  })).sort((a, b) => b.rating - a.rating || b.ratingCount - a.ratingCount);
  return {
    ratingCount: rated.length,
    favourites: rated.slice(0, options.count),
    recommendations,
    categoryMix: categoryMix(rated, recommendations),
    findings,
  };
}

function categoryMix(rated: Item[], recommended: Item[]): Profile['categoryMix'] {
  const [inHistory, inList] = [rated, recommended].map((items) =>
    countCategories(items.map(({ categories }) => categories)),
  );
  return [...new Set([...inHistory.keys(), ...inList.keys()])]
    .map((category) => ({
      category,
      history: (inHistory.get(category) ?? 0) / (rated.length || 1),
      recommended: (inList.get(category) ?? 0) / (recommended.length || 1),
    }))
    .sort((a, b) => b.history + b.recommended - a.history - a.recommended)
    .slice(0, CATEGORIES_SHOWN);
}
