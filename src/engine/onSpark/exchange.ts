// Models to and from Spark's folders, and experiments as PySpark scripts. None of it needs Java.
import type { SourceDataset } from '../../core/dataset';
import type { StoredModel } from '../../core/storedModel';
import { loadDataset } from '../../data/loadDataset';
import { testSplits } from '../../evaluation/splits/testSplits';
import { VALIDATION_SHARE } from '../../evaluation/splits/validationSplits';
import { fromPlainFactors, toPlainFactors } from '../../models/als/plainFactors';
import { Model } from '../../models/model';
import { ALGORITHMS } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import type { SplitSummary } from '../../protocol/reports';
import { summariseSplit } from '../../protocol/splits';
import { savedImplicitPrefs, SIDES } from '../../spark/modelLayout';
import { readModelFolder } from '../../spark/readModelFolder';
import { pySparkScript } from '../../spark/script';
import { writeModelFolder } from '../../spark/writeModelFolder';
import { writeAtomically } from '../../storage/atomicWrite';
import { tableFor } from './ratingTable';
import { driverSettings, searchOf, sparkCaveats, sparkParams } from './objective';
import { planForSpark } from './plan';
import { evidentMethod } from './splits';

/** `dataset` gives the titles and the users' histories, which Spark does not save. */
export async function importSparkModel(
  folder: string,
  dataset: SourceDataset | null,
  job: Job,
): Promise<{ model: StoredModel; findings: Finding[] }> {
  job.report?.({ stage: 'Reading the Spark model' });
  const factors = await readModelFolder(folder, job);
  const table = tableFor(factors, dataset);
  const feedback = dataset?.reading.feedback ?? 'ratings';
  const implicitPrefs = (await savedImplicitPrefs(folder)) ?? feedback !== 'ratings';
  const params = sparkParams({ rank: factors.rank, implicitPrefs });
  const tensors = fromPlainFactors(factors);
  const assumed: Finding = {
    code: 'spark-settings-assumed',
    severity: 'info',
    message: `Scores are Spark's own, and are taken as ${implicitPrefs ? 'implicit preferences' : 'ratings'}. A saved ALSModel does not say how it was trained, so explanations and lists for new users assume Spark's defaults.`,
  };
  return {
    model: {
      ...table,
      algorithm: 'als',
      params,
      tensors,
      feedback,
      experiment: null,
      report: null,
    },
    findings: [...historyFindings(dataset, table.ratings.values.length), assumed],
  };
}

function historyFindings(dataset: SourceDataset | null, matched: number): Finding[] {
  if (!dataset) {
    const message =
      'Without a ratings file there are no titles, and lists include items that a user already has.';
    return [{ code: 'no-history', severity: 'info', message }];
  }
  if (matched === 0) {
    throw new UserError(
      'None of the ratings is by a user and of an item that the Spark model knows. Check that the file has the ids that Spark was trained on, and that its user and item columns are the right way round.',
    );
  }
  const unmatched = dataset.ratings.values.length - matched;
  if (unmatched === 0) return [];
  const message = `Left out ${countOf(unmatched, 'rating')} by users or of items that the Spark model does not know.`;
  return [{ code: 'unmatched-ratings', severity: 'warning', message }];
}

export async function exportSparkModel(
  stored: StoredModel,
  folder: string,
  job: Job,
): Promise<Finding[]> {
  const { algorithm, params, tensors } = stored;
  const model = new Model({ algorithm, params }, tensors, stored);
  const { factors } = model;
  if (!factors) {
    throw new UserError(
      `Spark's ALSModel holds only factors, and this ${ALGORITHMS[algorithm].label} model is not made of them. Export its recommendations, or train ALS.`,
    );
  }
  job.report?.({ stage: 'Writing the Spark model' });
  const plain = toPlainFactors(stored, factors, {
    users: model.known('users'),
    items: model.known('items'),
  });
  const numbered = await writeModelFolder(plain, folder, job);

  const findings = numbered.map((side): Finding => ({
    code: 'spark-id-table',
    severity: 'info',
    message: `Spark takes only integer ids, so the ${side}s were numbered. The Parquet table ${SIDES[side].idTable} in the folder gives each ${SIDES[side].idColumn} its id.`,
  }));
  if (plain.rank > factors.rank) {
    const message = `The mean and any biases became extra factors, so the rank in Spark is ${plain.rank}.`;
    findings.push({ code: 'biases-folded', severity: 'info', message });
  }
  if (model.predictsRatings && params.clip !== false) {
    const message = 'Spark does not clip, so its predictions can fall outside the rating scale.';
    findings.push({ code: 'spark-unclipped', severity: 'info', message });
  }
  return findings;
}

export async function exportPySparkScript(
  asked: Experiment,
  path: string,
  job: Job,
): Promise<void> {
  const notes = sparkCaveats(asked).map(({ message }) => message);
  const { experiment, rules, reading } = await planForSpark(asked, job);
  const params = sparkParams(experiment.params);
  const search = experiment.tuning && searchOf(experiment);
  const settings = driverSettings(params, experiment);
  const method = evidentMethod(asked.split, reading) ?? (await localMethod(asked, job));
  const split = summariseSplit(asked.split, method, NaN);
  const script = pySparkScript({
    experiment,
    rules,
    split,
    validationShare: VALIDATION_SHARE,
    settings,
    search,
    notes,
  });
  await writeAtomically(path, [script], job);
}

/** `auto` is settled here, by reading the data, so that the script holds one split and not three. */
async function localMethod(experiment: Experiment, job: Job): Promise<SplitSummary['method']> {
  const { data, seed, includeSeen = false } = experiment;
  const source = await loadDataset(data, { seed }, job);
  return testSplits(source, experiment, { seed, includeSeen, job }).summary.method;
}
