import type { Compute } from '../../compute/workspace';
import { countCategories } from '../../core/categories';
import { lazy } from '../../core/lazy';
import { asWritten } from '../../core/sparse';
import { listAt } from '../../models/lists';
import { ruledLists } from '../../models/rules/ruledLists';
import type { Item, ListOptions, Person, Profile } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';
import { rulesFor } from '../serving/rulesFor';
import { candidatesFor, shortLists } from './candidates';
import { personOf, scored, unknownPerson } from './person';

const CATEGORIES_SHOWN = 8;

/** One person's favourites beside their recommendations. */
export async function profile(
  open: OpenModel,
  { person, ...options }: { person: Person } & ListOptions,
  compute: Compute,
): Promise<Profile> {
  const served = await personOf(open, person, compute.job);
  const rules = await rulesFor(open, options, compute.job);
  const findings = [
    ...served.findings,
    ...unknownPerson(open, person, served),
    ...(rules?.findings ?? []),
  ];
  const { model, user } = served;
  const request = {
    for: 'users' as const,
    owners: Int32Array.of(user),
    candidates: candidatesFor(open, 'items', options, rules),
    length: options.count,
    includeSeen: open.includesSeen(options, 'basket' in person),
    order: options.order,
  };
  const own = lazy(() => model.forUser(user));
  const list = listAt(await ruledLists(model, request, rules, compute), 0);
  const recommendations = list.map(({ index, score }) => ({
    ...open.item(index, rules?.catalogue),
    ...scored(model, options, score, () => own().score(index)),
  }));
  if (recommendations.length < options.count)
    findings.push(shortLists(open, 'This list has', options, rules));

  const history = model.historyOf(user);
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
