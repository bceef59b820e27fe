import { yieldIfDue } from '../../core/yielding';
import { momentsOf } from '../../core/moments';
import { asWritten, rowLength, type SparseMatrix } from '../../core/sparse';
import type { Model } from '../../models/model';
import type { MetricName } from '../../protocol/experimentDefaults';
import type { Job } from '../../protocol/job';
import type { Evaluation, Metrics } from '../../protocol/reports';
import { total, type UserTotals } from './margins';

export const NO_ERRORS: Metrics = { rmse: null, mse: null, mae: null, r2: null };

/** More distinct ratings than this are grouped into ten bins. */
const MOST_RATING_LEVELS = 21;

/** A model's errors on held-out rows, summed over one split or several. */
export class ErrorScores {
  /** By user index, since one user's errors are not independent of each other. */
  private readonly squares: Float64Array;
  private readonly absolutes: Float64Array;
  private readonly counts: Uint32Array;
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
    this.squares = new Float64Array(userCount);
    this.absolutes = new Float64Array(userCount);
    this.counts = new Uint32Array(userCount);
  }

  async add(model: Model, test: SparseMatrix, job: Job): Promise<void> {
    for (let user = 0; user < test.rowCount; user++) {
      if (!model.factors || user % 256 === 0) await yieldIfDue(job);
      if (rowLength(test, user) > 0) this.addUser(model, test, user);
    }
  }

  get metrics(): Metrics {
    const rows = total(this.counts);
    if (rows === 0) return NO_ERRORS;
    const [mse, { variance }] = [total(this.squares) / rows, this];
    const r2 = variance === null ? null : 1 - mse / variance;
    return { rmse: Math.sqrt(mse), mse, mae: total(this.absolutes) / rows, r2 };
  }

  byUser(metric: MetricName): UserTotals | null {
    const { squares, absolutes, counts, variance } = this;
    if (metric !== 'r2') return { sums: metric === 'mae' ? absolutes : squares, counts };
    if (variance === null) return null;
    return { sums: squares.map((sum, user) => counts[user] - sum / variance), counts };
  }

  /** Of the true ratings. Null when they are all the same. */
  private get variance(): number | null {
    const rows = total(this.counts);
    const spread = this.ratingSquares - this.ratingSum ** 2 / rows;
    return spread > 1e-12 * this.ratingSquares ? spread / rows : null;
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
      this.counts[user]++;
      this.squares[user] += square;
      this.absolutes[user] += Math.abs(prediction - rating);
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
