import type { Dataset } from '../core/dataset';
import { allFinite } from '../core/finite';
import { lazy } from '../core/lazy';
import { momentsOf } from '../core/moments';
import {
  rowLength,
  rowOf,
  transposeGradually,
  type SparseMatrix,
  type SparseRow,
} from '../core/sparse';
import type { Tensors } from '../core/storedModel';
import { predictsRatings, withParams, type ModelDescription } from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import type { ListOptions } from '../protocol/inspection';
import type { Job } from '../protocol/job';
import { fallbackRecommender } from './baselines/baselines';
import {
  judgesStrangers,
  UNKNOWN,
  type Factors,
  type FitContext,
  type History,
  type Recommender,
  type Scorer,
  type ModelData,
} from './recommender';
import { componentOf } from './registry';
import { itemCountsOf } from './shape';
import { PICKS, under, withPrefix } from './tensors';

export async function fitModel(
  description: ModelDescription,
  data: Dataset,
  context: FitContext,
): Promise<Model> {
  const tensors = await componentOf(description).fit(data, context);
  if (!Object.values(tensors).every(allFinite)) {
    const remedy = description.params.implicitPrefs
      ? 'lower alpha or turn logCounts on'
      : 'set scaling to z-score';
    throw new UserError(
      `The fit overflowed, and gave numbers that are not finite. Raise regParam, or ${remedy}.`,
    );
  }
  return new Model(description, tensors, { ratings: data.ratings, catalogue: data.catalogue });
}

const NO_HISTORY: SparseRow = { columns: new Uint32Array(0), values: new Float32Array(0) };

/** A fitted recommender with what all of them share: cold start, fallback and the rating scale. */
export class Model {
  readonly predictsRatings: boolean;
  /** The lowest and highest training rating; null if the scores are not ratings. */
  readonly scale: { min: number; max: number } | null;
  readonly itemCounts: Uint32Array;
  readonly recommender: Recommender;
  /** The second model, which orders the lists of one that predicts ratings. */
  readonly picks: Model | null;
  private readonly knownIndices: { users?: Uint32Array; items?: Uint32Array } = {};
  private byItem: SparseMatrix | undefined;
  private readonly fallback = lazy(() =>
    fallbackRecommender(this.data.ratings, this.predictsRatings),
  );

  constructor(
    readonly description: ModelDescription,
    readonly tensors: Tensors,
    readonly data: ModelData,
    restored?: Pick<Model, 'recommender' | 'picks'>,
  ) {
    this.recommender = restored?.recommender ?? componentOf(description).restore(tensors, data);
    const { picks } = description.params;
    this.picks = restored?.picks ?? (picks ? new Model(picks, under(PICKS, tensors), data) : null);
    this.predictsRatings = predictsRatings(description);
    this.itemCounts = itemCountsOf(data.ratings);
    const { min, max } = momentsOf(data.ratings.values);
    this.scale = this.predictsRatings && data.ratings.values.length > 0 ? { min, max } : null;
  }

  withPicks({ description: picks, tensors }: Model): Model {
    const all = { ...this.tensors, ...withPrefix(PICKS, tensors) };
    return new Model(withParams(this.description, { picks }), all, this.data);
  }

  /** The model whose scores order a list. */
  listedBy(order: ListOptions['order']): Model {
    return order === 'rating' ? this : (this.picks ?? this);
  }

  get factors(): Factors | undefined {
    return this.recommender.factors;
  }

  /** What its users have, a row for each. */
  get userRows(): SparseMatrix {
    return this.data.ratings;
  }

  /** Whether unknown users and items get a fallback score, as opposed to none. */
  get fallsBack(): boolean {
    return (this.description.params.coldStartStrategy ?? 'fallback') === 'fallback';
  }

  knowsUser(userIndex: number): boolean {
    if (userIndex === UNKNOWN) return false;
    if (rowLength(this.userRows, userIndex) === 0)
      return !!this.recommender.knowsUnrated?.('user', userIndex);
    return !this.description.params.implicitPrefs || this.saysAnything(this.historyOf(userIndex));
  }

  knowsItem(itemIndex: number): boolean {
    if (itemIndex === UNKNOWN) return false;
    return this.itemCounts[itemIndex] > 0 || !!this.recommender.knowsUnrated?.('item', itemIndex);
  }

  /** The indices of the users, or of the items, that it knows. */
  known(side: 'users' | 'items'): Uint32Array {
    const { rowCount, columnCount } = this.userRows;
    return (this.knownIndices[side] ??= new Uint32Array(side === 'users' ? rowCount : columnCount)
      .map((_, index) => index)
      .filter((index) => (side === 'users' ? this.knowsUser(index) : this.knowsItem(index))));
  }

  async ratingsByItem(job: Job): Promise<SparseMatrix> {
    return (this.byItem ??= await transposeGradually(this.userRows, job));
  }

  historyOf(userIndex: number): History {
    return userIndex === UNKNOWN ? NO_HISTORY : rowOf(this.data.ratings, userIndex);
  }

  forUser(userIndex: number): Scorer {
    if (!this.knowsUser(userIndex)) return this.forHistory(this.historyOf(userIndex));
    return this.withFallback((recommender) => recommender.forUser(userIndex));
  }

  forHistory(history: History): Scorer {
    if (!this.saysAnything(history) && !judgesStrangers(this.recommender))
      return this.fallbackFor(history);
    return this.withFallback((recommender) => recommender.forHistory(history));
  }

  /** By biases or by popularity, which have grounds for every item. */
  fallbackFor(history: History): Scorer {
    return this.fallback().forHistory(history);
  }

  /** A score as it is shown: a predicted rating stays on the scale. */
  onScale(score: number): number {
    return this.scale ? Math.min(this.scale.max, Math.max(this.scale.min, score)) : score;
  }

  /** A score as it is predicted and evaluated. Spark's objective does not clip. */
  clipped(score: number): number {
    return this.description.params.clip === false ? score : this.onScale(score);
  }

  /** In implicit feedback, only a positive value says what someone wants. */
  private saysAnything({ values }: SparseRow): boolean {
    return values.some((value) => value > 0 || !this.description.params.implicitPrefs);
  }

  private withFallback(scorerIn: (recommender: Recommender) => Scorer): Scorer {
    const scorer = scorerIn(this.recommender);
    if (judgesStrangers(this.recommender)) return scorer;
    const standIn = lazy(() => scorerIn(this.fallback()));
    return { ...scorer, score: (item) => (this.knowsItem(item) ? scorer : standIn()).score(item) };
  }
}
