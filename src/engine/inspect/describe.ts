import { commonestCategories } from '../../core/categories';
import { momentsOf } from '../../core/moments';
import { asWritten } from '../../core/sparse';
import { shapeOf } from '../../models/shape';
import type { ModelSummary } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';

const MOST_CATEGORIES = 200;

export function describeModel({
  name,
  table,
  trained,
  isImplicit,
  itemFeatures,
}: OpenModel): ModelSummary {
  const { values } = table.ratings;
  const { min, max } = momentsOf(values);
  const rated = shapeOf(table.ratings);
  // A model imported without its ratings has users and items all the same.
  const counts =
    values.length > 0 ? rated : { users: table.userIds.length, items: table.itemIds.length };
  return {
    name,
    algorithm: trained?.stored.algorithm ?? null,
    params: trained?.stored.params ?? {},
    experiment: trained?.stored.experiment ?? null,
    report: trained?.stored.report ?? null,
    users: counts.users,
    items: counts.items,
    ratings: values.length,
    predictsRatings: trained?.model.predictsRatings ?? false,
    hasPicks: !!trained?.model.picks,
    hasRatings: table.feedback === 'ratings' || !isImplicit,
    scale: values.length > 0 ? { min: asWritten(min), max: asWritten(max) } : null,
    hasFactors: (trained?.model.factors?.rank ?? 0) > 0,
    hasItemFeatures: itemFeatures !== null,
    categories: commonestCategories(table.catalogue?.categories ?? []).slice(0, MOST_CATEGORIES),
    fields: table.catalogue?.fields.map((field) => field.name) ?? [],
  };
}
