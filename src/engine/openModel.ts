import type { Dataset, RatingTable } from '../core/dataset';
import { indexerOf } from '../core/idIndex';
import { lazy } from '../core/lazy';
import { rowLength, type SparseMatrix } from '../core/sparse';
import type { StoredModel } from '../core/storedModel';
import { titleFeatures } from '../models/content/titleFeatures';
import { FOR_MATCHING, weighFeatures } from '../models/content/weighting';
import { Model } from '../models/model';
import { UNKNOWN } from '../models/recommender';
import { itemCountsOf } from '../models/shape';
import type { Feedback } from '../protocol/datasetReport';
import { UserError } from '../protocol/errors';
import type { Item, ListOptions, User } from '../protocol/inspection';
import { literal } from '../protocol/mentions';

/** A model, or ratings without one, as the side panel sees it: by ids and titles. */
export class OpenModel {
  private readonly userIndexer = lazy(() => indexerOf(this.table.userIds));
  private readonly itemIndexer = lazy(() => indexerOf(this.table.itemIds));

  private constructor(
    readonly name: string,
    readonly table: RatingTable & { feedback: Feedback },
    readonly trained: { stored: StoredModel; model: Model } | null,
    /** The items' features, in rows of unit length, if anything is known of them. */
    readonly itemFeatures: (() => SparseMatrix) | null,
  ) {}

  static of(name: string, stored: StoredModel): OpenModel {
    const { algorithm, params, tensors } = stored;
    const model = new Model({ algorithm, params }, tensors, stored);
    const own = model.picks?.recommender.itemFeatures ?? model.recommender.itemFeatures;
    const { catalogue } = stored;
    const features = own ? () => own : catalogue && lazy(() => titleFeatures(catalogue));
    return new OpenModel(name, stored, { stored, model }, features);
  }

  static ofRatings(
    name: string,
    { userIds, itemIds, ratings, catalogue, features: { items } }: Dataset,
    feedback: Feedback,
  ): OpenModel {
    const features = lazy(() => weighFeatures(items, FOR_MATCHING).features);
    const table = { userIds, itemIds, ratings, catalogue, feedback };
    return new OpenModel(name, table, null, items.length > 0 ? features : null);
  }

  get model(): Model {
    return this.requireTraining().model;
  }

  get stored(): StoredModel {
    return this.requireTraining().stored;
  }

  /** Whether the values are counts or clicks, or were fitted as such. */
  get isImplicit(): boolean {
    return this.trained?.stored.params.implicitPrefs ?? this.table.feedback !== 'ratings';
  }

  /** By default as the model was scored, but what goes with a basket is not in it already. */
  includesSeen({ includeSeen }: ListOptions, isBasket = false): boolean {
    return includeSeen ?? (!isBasket && !!this.stored.experiment?.includeSeen);
  }

  userIndex(userId: string): number {
    return this.userIndexer()(userId);
  }

  itemIndex(itemId: string): number {
    return this.itemIndexer()(itemId);
  }

  existing(side: 'user' | 'item', id: string): number {
    const index = side === 'user' ? this.userIndex(id) : this.itemIndex(id);
    if (index !== UNKNOWN) return index;
    const example = this.table[`${side}Ids`].at(0) ?? '';
    throw new UserError(
      `There is no ${side} "${literal(id)}" in ${this.name}. Its ${side} ids look like "${literal(example)}".`,
    );
  }

  user(userIndex: number): User {
    return {
      user: this.table.userIds[userIndex],
      ratingCount: rowLength(this.table.ratings, userIndex),
    };
  }

  item(itemIndex: number, catalogue = this.table.catalogue): Item {
    return {
      item: this.table.itemIds[itemIndex],
      title: catalogue?.titles[itemIndex] ?? null,
      categories: catalogue?.categories[itemIndex] ?? [],
      ratingCount: itemCountsOf(this.table.ratings)[itemIndex],
    };
  }

  private requireTraining(): { stored: StoredModel; model: Model } {
    if (this.trained) return this.trained;
    throw new UserError(
      `This needs a trained model, and ${this.name} is only ratings. Train one first.`,
    );
  }
}
