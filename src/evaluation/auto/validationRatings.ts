// The validation folds that a blend of ratings, or its ranges, learn from, and the sums for that.
import { Matrix, solve } from 'ml-matrix';
import type { Holdout } from '../metrics/holdout';
import { forEachPrediction } from '../metrics/predictions';
import type { Search } from '../search/autoParams';
import { isEmpty } from '../splits/split';
import type { Budget } from './effort';

/** A few weights are known well enough from this many rows. */
const ENOUGH_ROWS = 10_000;

export async function* ratingFolds({ holdoutAt }: Search, budget: Budget): AsyncGenerator<Holdout> {
  for (let fold = 0, rows = 0; fold < budget.folds && rows < ENOUGH_ROWS; fold++) {
    const holdout = await holdoutAt(fold);
    if (isEmpty(holdout)) return;
    rows += holdout.test.values.length;
    yield holdout;
  }
}

/** As `forEachPrediction`, but of a large fold only an even sample, the same for every model. */
export const forSample: typeof forEachPrediction = (model, holdout, judged, job, visit) => {
  const step = Math.ceil(holdout.test.values.length / (5 * ENOUGH_ROWS));
  let seen = 0;
  return forEachPrediction(model, holdout, judged, job, (row) => {
    if (seen++ % step === 0) visit(row);
  });
};

/** The w that minimises Σ weight · (target − w · inputs)² + ridge · |w|². */
export function leastSquares(
  rows: { inputs: number[]; target: number }[],
  size: number,
  ridge: number,
  weightOf: (row: number) => number = () => 1,
): number[] {
  const gram = Matrix.eye(size, size, ridge).to2DArray();
  const sums = new Array<number>(size).fill(0);
  rows.forEach(({ inputs, target }, row) => {
    const weight = weightOf(row);
    inputs.forEach((input, i) => {
      sums[i] += weight * input * target;
      for (let j = 0; j < inputs.length; j++) gram[i][j] += weight * input * inputs[j];
    });
  });
  return size === 0 ? [] : solve(new Matrix(gram), Matrix.columnVector(sums)).to1DArray();
}

export function dot(weights: number[], inputs: number[]): number {
  return inputs.reduce((sum, input, at) => sum + weights[at] * input, 0);
}
