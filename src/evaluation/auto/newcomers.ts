// The items and users that have features and no events yet, and what they ask of a search.
import type { Dataset } from '../../core/dataset';
import type { FeatureColumn } from '../../core/features';
import { rowLength, rowLengths } from '../../core/sparse';
import { itemCountsOf } from '../../models/shape';
import { ALGORITHMS, type ModelDescription } from '../../protocol/algorithms';
import { COLD_METHODS, type ColdMethod } from '../../protocol/experimentDefaults';
import { validationShare } from '../splits/validationSplits';

export type Newcomers = Record<ColdMethod, number>;

/** New items may be taken to get at most this share of the choices to come. */
const LARGEST_SHARE = 1 / 3;
/** Validation rows are left as they are when they fall short of that share by less than this, */
const LEAST_SHORTFALL = 0.05;
/** and have at least this part of it. */
const LEAST_PART = 1 / 3;

export function newcomersIn({ ratings, features }: Dataset): Newcomers {
  const count = (events: Uint32Array, columns: FeatureColumn[]): number =>
    events.filter((own, at) => own === 0 && columns.some(({ matrix }) => rowLength(matrix, at) > 0))
      .length;
  return {
    'new-items': count(itemCountsOf(ratings), features.items),
    'new-users': count(rowLengths(ratings), features.users),
  };
}

/**
 * How many items random validation rows must hold out whole. A new item is taken to
 * be chosen as often as any other, so new items should have their share s of the catalogue among
 * those rows. A random share v of the rows already has a share c of them: the rows that are their
 * item's only one. A share h of whole items brings that to (h + vc) / (h + v).
 */
export function itemsToHide(data: Dataset): number {
  const counts = itemCountsOf(data.ratings);
  const rows = data.ratings.values.length;
  const [chosen, unchosen] = [counts.filter(Boolean).length, newcomersIn(data)['new-items']];
  const wanted = Math.min(LARGEST_SHARE, unchosen / (unchosen + chosen));
  const present = counts.filter((count) => count === 1).length / rows;
  if (!(wanted - present >= LEAST_SHORTFALL || present < LEAST_PART * wanted)) return 0;
  return Math.round((chosen * validationShare(rows) * (wanted - present)) / (1 - wanted));
}

/** Those of the members that answer for the newcomers of whom `model` knows nothing. */
export function standInsFor(
  model: ModelDescription,
  members: ModelDescription[],
  newcomers: Newcomers,
): ModelDescription[] {
  const serves = ({ algorithm }: ModelDescription): unknown => ALGORITHMS[algorithm].serves;
  // The view of the new items alone comes after the model that it is a view of.
  return COLD_METHODS.filter((kind) => newcomers[kind] > 0 && serves(model) !== kind).flatMap(
    (kind) => members.findLast((member) => serves(member) === kind) ?? [],
  );
}
