import { asWritten } from '../../core/sparse';
import { listAt, topItems } from '../../models/topLists';
import type { Item, ListOptions, Person, Profile } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';
import { candidatesFor, shortLists } from './candidates';
import { countCategories } from './describe';
import { scorerOf } from './person';

const CATEGORIES_SHOWN = 8;

/** One person's favourites beside their recommendations. */
export function profile(open: OpenModel, person: Person, options: ListOptions): Profile {
  const { model } = open;
  const { scorer, history, findings } = scorerOf(open, person);
  const seen = open.includesSeen(options) ? new Uint32Array(0) : history.columns;
  const candidates = candidatesFor(open, 'items', options);
  const list = topItems(
    scorer,
    new Float32Array(model.itemCounts.length),
    candidates,
    seen,
    options.count,
  );
  const recommendations = listAt(list, 0).map(({ index, score }) => ({
    ...open.item(index),
    score: model.onScale(score),
    rawScore: score,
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
