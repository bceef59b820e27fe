import { momentsOf } from '../../core/moments';
import type { SparseMatrix } from '../../core/sparse';
import type { FitContext } from '../../models/recommender';
import type { ModelDescription } from '../../protocol/algorithms';
import type { Evaluation } from '../../protocol/reports';
import type { Holdout } from './holdout';

/** The curve is drawn from an even sample of this many rows a side, to keep it cheap. */
const SAMPLED_ROWS = 25_000;

/** Records RMSE on training and test rows after each iteration. It never steers the fit. */
export function recordLearningCurve(
  holdout: Holdout,
  model: ModelDescription,
  curve: Evaluation['learningCurve'],
): FitContext['onIteration'] {
  const train = holdout.train.ratings;
  const { min, max } =
    model.params.clip === false ? { min: -Infinity, max: Infinity } : momentsOf(train.values);

  function rmse(
    { offsets, columns, values }: SparseMatrix,
    predict: (user: number, item: number) => number,
  ): number {
    const stride = Math.ceil(values.length / SAMPLED_ROWS);
    let [user, rows, squares] = [0, 0, 0];
    for (let at = 0; at < values.length; at += stride, rows++) {
      while (offsets[user + 1] <= at) user++;
      squares += (Math.min(max, Math.max(min, predict(user, columns[at]))) - values[at]) ** 2;
    }
    return Math.sqrt(squares / rows);
  }
  return (iteration, predict, coversColdRows) => {
    const test = coversColdRows ? holdout.rowsFor(model) : holdout.warmRows();
    if (test.values.length > 0)
      curve.push({ iteration, train: rmse(train, predict), test: rmse(test, predict) });
  };
}
