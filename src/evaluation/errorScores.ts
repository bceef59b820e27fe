import { breathe } from '../core/breathe';
import { momentsOf } from '../core/moments';
import { asWritten, rowLength, type SparseMatrix } from '../core/sparse';
import type { Model } from '../models/model';
import type { Job } from '../protocol/job';
import type { Evaluation, Metrics } from '../protocol/reports';

export const NO_ERRORS: Metrics = { rmse: null, mse: null, mae: null, r2: null };

/** More distinct ratings than this are grouped into ten bins. */
const MOST_RATING_LEVELS = 21;

/** A model's errors on held-out rows, summed over one split or several. */
export class ErrorScores {
  /** By user index, since one user's errors are not independent of each other. */
  readonly userSquares: Float64Array;
  readonly userRows: Uint32Array;
  private rows = 0;
  private squares = 0;
  private absolutes = 0;
  private ratingSum = 0;
  private ratingSquares = 0;
  private readonly levels = new Map<
    number,
    { count: number; predictions: number; squares: number }
  >();

  constructor(
    userCount: number,
    /** The level that a true rating is reported under, if errors by rating are wanted. */
    private readonly levelOf?: (rating: number) => number,
  ) {
    this.userSquares = new Float64Array(userCount);
    this.userRows = new Uint32Array(userCount);
  }

  async add(model: Model, test: SparseMatrix, job: Job): Promise<void> {
    for (let user = 0; user < test.rowCount; user++) {
      if (!model.factors || user % 256 === 0) await breathe(job);
      if (rowLength(test, user) > 0) this.addUser(model, test, user);
    }
  }

  get metrics(): Metrics {
    const { rows, squares } = this;
    if (rows === 0) return NO_ERRORS;
    const spread = this.ratingSquares - this.ratingSum ** 2 / rows;
    return {
      rmse: Math.sqrt(squares / rows),
      mse: squares / rows,
      mae: this.absolutes / rows,
      r2: spread > 1e-12 * this.ratingSquares ? 1 - squares / spread : null,
    };
  }

  get byRating(): Evaluation['errorByRating'] {
    return [...this.levels]
      .sort(([a], [b]) => a - b)
      .map(([rating, { count, predictions, squares }]) => ({
        rating: asWritten(rating),
        count,
        meanPrediction: predictions / count,
        rmse: Math.sqrt(squares / count),
      }));
  }

  private addUser(model: Model, { offsets, columns, values }: SparseMatrix, user: number): void {
    const taste = model.forUser(user);
    for (let at = offsets[user]; at < offsets[user + 1]; at++) {
      const rating = values[at];
      const prediction = model.clipped(taste.score(columns[at]));
      const square = (prediction - rating) ** 2;
      this.rows++;
      this.userRows[user]++;
      this.squares += square;
      this.userSquares[user] += square;
      this.absolutes += Math.abs(prediction - rating);
      this.ratingSum += rating;
      this.ratingSquares += rating * rating;
      if (this.levelOf) this.addToLevel(this.levelOf(rating), prediction, square);
    }
  }

  private addToLevel(level: number, prediction: number, square: number): void {
    let sums = this.levels.get(level);
    if (!sums) this.levels.set(level, (sums = { count: 0, predictions: 0, squares: 0 }));
    sums.count++;
    sums.predictions += prediction;
    sums.squares += square;
  }
}

/** Each rating is its own level when there are few; otherwise the middle of its bin is. */
export function ratingLevels(values: Float32Array): (rating: number) => number {
  const stride = Math.ceil(values.length / 100_000);
  const distinct = new Set<number>();
  for (let at = 0; at < values.length; at += stride) distinct.add(values[at]);
  if (distinct.size <= MOST_RATING_LEVELS) return (rating) => rating;
  const { min, max } = momentsOf(values);
  const width = (max - min) / 10;
  return (rating) =>
    min + width * (Math.min(9, Math.max(0, Math.floor((rating - min) / width))) + 0.5);
}
