// Where a model that Spark has fitted goes: back to this machine, or into Parquet on the cluster.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { StoredModel } from '../../core/storedModel';
import { loadDataset } from '../../data/loadDataset';
import { fromPlainFactors } from '../../models/als/plainFactors';
import type { Scaling } from '../../models/values';
import type { Params } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { formatBytes } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { TrainReport } from '../../protocol/reports';
import { readFetchedFactors } from '../../spark/fetchedFactors';
import { sparkLocation } from '../../spark/tableReader';
import { tableFor } from './ratingTable';
import type { SparkRun } from './setup';

/** Of factors and histories together. Bringing a model back takes a few times its size. */
const LARGEST_MODEL_BYTES = 1e9;

export interface Delivered {
  report: TrainReport;
  model: StoredModel | null;
}

export function refuseIfTooLarge({ asked, counts }: SparkRun, { rank = 1 }: Params): void {
  const bytes = 4 * rank * (counts.users + counts.items) + 8 * counts.ratings;
  if (bytes <= LARGEST_MODEL_BYTES || asked.spark?.outputDir !== undefined) return;
  throw new UserError(
    `At rank ${rank} this model takes ${formatBytes(bytes)}, and the most that can be brought back is ${formatBytes(LARGEST_MODEL_BYTES)}. Set ${setting('spark.outputDir')} to leave its factors and top-N lists as Parquet.`,
    'too-large',
  );
}

/** Each run has a folder of its own, so none overwrites another. */
export async function leaveModel(
  { asked, session, job }: SparkRun,
  report: TrainReport,
  parent: string,
): Promise<Delivered> {
  job.report?.({ stage: 'Writing factors and top-N lists' });
  const folder = `${parent.replace(/[/\\]$/, '')}/als-${new Date().toJSON().replace(/[-:]|\..*/g, '')}`;
  await session.ask('leave', { folder: sparkLocation(folder), k: asked.k });
  const message = `No model was brought back. The factors and every user's top ${asked.k} are Parquet tables in ${folder}`;
  report.findings.unshift({ code: 'spark-output', severity: 'info', message });
  return { report, model: null };
}

export async function fetchModel(
  { asked, plan, session, counts, job }: SparkRun,
  report: TrainReport,
  scaling: Scaling,
): Promise<Delivered> {
  job.report?.({ stage: 'Bringing the model back' });
  const at = (name: string): string => join(session.folder, `${name}.jsonl`);
  const files = {
    user: at('users'),
    item: at('items'),
    ratings: at('ratings'),
    details: at('details'),
  };
  await session.ask('fetch', { files, details: plan.details });

  const { params } = report;
  const { rank = 1 } = params;
  const users = await readFetchedFactors(
    files.user,
    { side: 'user', count: counts.users, rank },
    job,
  );
  const items = await readFetchedFactors(
    files.item,
    { side: 'item', count: counts.items, rank },
    job,
  );
  const factors = {
    rank,
    userIds: users.ids,
    itemIds: items.ids,
    userFactors: users.factors,
    itemFactors: items.factors,
  };
  const hasDetails = plan.details !== null && (await stat(files.details)).size > 0;
  const spec = {
    file: files.ratings,
    userCol: 'user',
    itemCol: 'item',
    ratingCol: 'rating',
    feedback: 'ratings',
    items: plan.localCatalogue ?? (hasDetails ? files.details : 'none'),
    users: 'none',
    skipFeatures: ['all'],
  } satisfies DataSpec;
  const histories = await loadDataset(spec, { seed: asked.seed }, { signal: job.signal });

  const { catalogue, feedback } = report.data.reading;
  if (catalogue) catalogue.matchedItems = histories.reading.catalogue?.matchedItems ?? 0;
  const tensors = fromPlainFactors(factors, scaling);
  const table = tableFor(factors, histories);
  return {
    report,
    model: { ...table, algorithm: 'als', params, tensors, feedback, experiment: asked, report },
  };
}
