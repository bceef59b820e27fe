// Learns how far below and above a prediction the true rating may lie, by quantile regression on
// validation rows. The predictions are those of real use, which know no time.
import { forLatest } from '../../core/lazy';
import { fitModel, type Model } from '../../models/model';
import { doubtsOf, rangeAround } from '../../models/ranges';
import type { ModelDescription, RangeSlopes } from '../../protocol/algorithms';
import { total } from '../metrics/margins';
import type { Search } from '../search/autoParams';
import { during } from '../task';
import type { Budget } from './effort';
import { dot, forSample, leastSquares, ratingFolds } from './validationRatings';

const SHARE = 0.8;
/** With fewer rows, each end would rest on a handful of them. */
const FEWEST_ROWS = 200;
const REWEIGHTINGS = 25;
const BISECTIONS = 12;

/** `inputs` are the signs of doubt, and `target` is the rating less the prediction. */
interface Example {
  inputs: number[];
  target: number;
  prediction: number;
  rating: number;
}

export async function learnRange(
  description: ModelDescription,
  search: Search,
  budget: Budget,
): Promise<RangeSlopes | undefined> {
  const task = during(search.task, 'Learning ranges');
  const examples: Example[] = [];
  let last: Model | undefined;
  for await (const holdout of ratingFolds(search, budget)) {
    const model = (last = await fitModel(description, holdout.train, task));
    const doubtsFor = forLatest((user: number) => doubtsOf(model, model.historyOf(user).values));
    await forSample(model, holdout, description, task.job, (row) => {
      const [prediction, { rating }] = [model.clipped(row.score), row];
      const inputs = doubtsFor(row.user)(row.item, prediction);
      examples.push({ inputs, target: rating - prediction, prediction, rating });
    });
  }
  if (!last || examples.length < FEWEST_ROWS) return undefined;
  const tail = (1 - SHARE) / 2;
  const below = quantileSlopes(examples, tail).map((slope) => -slope);
  return calibrated(last, examples, {
    share: SHARE,
    below,
    above: quantileSlopes(examples, 1 - tail),
  });
}

/** The pinball loss is a sum of squares in which a row weighs its side's share over its |error|. */
function quantileSlopes(examples: Example[], quantile: number): number[] {
  const typical = total(examples.map(({ target }) => Math.abs(target))) / examples.length || 1;
  const { length } = examples[0].inputs;
  let slopes = new Array<number>(length).fill(0);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const errors = examples.map(({ inputs, target }) => (target - dot(slopes, inputs)) / typical);
    const weightOf = (row: number): number =>
      (errors[row] > 0 ? quantile : 1 - quantile) / Math.max(0.01, Math.abs(errors[row]));
    slopes = leastSquares(examples, length, 1, weightOf);
  }
  return slopes;
}

/** The ends of the scale cut ranges short, so both sides are stretched until the share is met. */
function calibrated(model: Model, examples: Example[], range: RangeSlopes): RangeSlopes {
  const stretched = (factor: number): RangeSlopes => ({
    share: range.share,
    below: range.below.map((slope) => factor * slope),
    above: range.above.map((slope) => factor * slope),
  });
  let [least, most] = [0.5, 2];
  for (let step = 0; step < BISECTIONS; step++) {
    const factor = (least + most) / 2;
    const slopes = stretched(factor);
    const covered = examples.filter(({ inputs, prediction, rating }) => {
      const { low, high } = rangeAround(model, slopes, inputs, prediction);
      return low <= rating && rating <= high;
    });
    if (covered.length < range.share * examples.length) least = factor;
    else most = factor;
  }
  return stretched(most);
}
