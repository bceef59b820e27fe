import { fitModel, type Model } from '../models/model';
import { componentOf } from '../models/registry';
import { shapeOf } from '../models/shape';
import type { Dataset } from '../core/dataset';
import type { ModelDescription } from '../protocol/algorithms';
import type { Evaluation, TrainReport } from '../protocol/reports';
import { Evaluator } from './evaluator';
import { Holdout } from './metrics/holdout';
import { chooseParams } from './search/autoParams';
import type { Setup } from './setup';
import { isEmpty } from './splits/split';
import { Stopwatch } from './stopwatch';
import { during } from './task';
import { paramFindings } from './verdict/paramFindings';

export interface Trained {
  /** Its time for reading is left at zero. */
  report: TrainReport;
  /** Fitted on all rows, except those of a separate test file. */
  model: Model;
}

/** Scores a model on held-out rows, and then fits it on all rows. */
export async function train(setup: Setup, asked = setup.describe()): Promise<Trained> {
  const { source, experiment, task } = setup;
  const { description, evaluation, seconds, fitted } = await evaluate(setup, asked);
  const refitting = new Stopwatch();
  const model =
    fitted ??
    (await refitting.time(() =>
      fitModel(description, source, during(task, 'Fitting on all rows')),
    ));
  const report: TrainReport = {
    ...description,
    predictsRatings: model.predictsRatings,
    ...evaluation,
    data: setup.dataSummary,
    seconds: { read: 0, ...seconds, refit: refitting.seconds },
    findings: [
      ...evaluation.findings,
      ...paramFindings(experiment, source.reading.feedback),
      ...componentOf(description).caveats(shapeOf(source.ratings)),
      ...source.findings,
    ],
  };
  return { report, model };
}

interface Evaluated {
  description: ModelDescription;
  evaluation: Evaluation;
  seconds: { fit: number; evaluate: number };
  /** The model that was scored, if it was fitted on all rows. */
  fitted?: Model;
}

/** Parameters on auto are chosen anew in each split, on its training rows; the first's are kept. */
export async function evaluate(setup: Setup, asked: ModelDescription): Promise<Evaluated> {
  const { source, splits, task } = setup;
  setup.checkFits(asked);
  const [choosing, evaluator] = [new Stopwatch(), new Evaluator(setup, asked)];
  const chooseOn = (data: Dataset): Promise<ModelDescription> =>
    choosing.time(() => chooseParams(asked, setup.searchOn(data, asked)));

  let description: ModelDescription | undefined;
  let fitted: Model | undefined;
  for (const [index, makeSplit] of splits.folds.entries()) {
    const holdout = new Holdout(await makeSplit(), task);
    if (isEmpty(holdout)) continue;
    const chosen = await chooseOn(holdout.train);
    const { length } = splits.folds;
    const stage = length > 1 ? `Fitting fold ${index + 1} of ${length}` : 'Fitting';
    const model = await evaluator.add(holdout, chosen, stage);
    description ??= chosen;
    if (holdout.train === source) fitted = model;
  }
  description ??= await chooseOn(source);
  const seconds = {
    fit: choosing.seconds + evaluator.fitting.seconds,
    evaluate: evaluator.scoring.seconds,
  };
  return { description, evaluation: evaluator.result(description), seconds, fitted };
}
