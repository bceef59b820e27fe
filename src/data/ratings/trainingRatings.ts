import type { DataSpec } from '../../protocol/experiment';
import { countOf } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { fileError } from '../files/sourceFile';
import type { RowCollector } from './collectRows';
import { mergePairs } from './mergePairs';
import { applyMinimums, binarize, dropUnrated, type IndexedRatings } from './prune';

interface TrainingRatings extends IndexedRatings {
  mergedDuplicates: number;
  /** How many rows each setting left out, by its flag. Settings that left none out are absent. */
  leftOut: [flag: string, rows: number][];
}

/** The steps that need all rows: merge repeated pairs, binarize, then apply the minimum counts. */
export async function buildTrainingRatings(
  rows: RowCollector,
  { minUserRatings = 1, minItemRatings = 1, binarize: threshold }: DataSpec,
  job: Job,
): Promise<TrainingRatings> {
  const { log, plan } = rows;
  const [userIds, itemIds] = [rows.users.ids, rows.items.ids];
  const shape = { rowCount: userIds.length, columnCount: itemIds.length };
  const merged = await mergePairs(log, shape, plan.mergeRule, job);
  const binary = await binarize(merged, plan, job);
  const matrix = await applyMinimums(binary, minUserRatings, minItemRatings, job);

  const steps: TrainingRatings['leftOut'] = [
    ['--where', rows.leftOut.where],
    ['--drop-values', rows.leftOut.dropValues],
    ['--sample', rows.sampler?.leftOut ?? 0],
    [
      threshold === undefined ? '--feedback' : '--binarize',
      merged.values.length - binary.values.length,
    ],
    ['the minimum counts', binary.values.length - matrix.values.length],
  ];
  const leftOut = steps.filter(([, count]) => count > 0);
  if (matrix.values.length === 0) throw noRatingsError(rows, leftOut);

  const hasGaps = rows.sampler !== null || matrix.values.length < merged.values.length;
  const all = { userIds, itemIds, matrix };
  const mergedDuplicates = log.length - merged.values.length;
  return { ...(hasGaps ? await dropUnrated(all, job) : all), mergedDuplicates, leftOut };
}

export function describeLeftOut(leftOut: TrainingRatings['leftOut']): string {
  return leftOut.map(([flag, count]) => `${countOf(count, 'row')} by ${flag}`).join(', ');
}

export function noRatingsError(
  { plan, skipped }: RowCollector,
  leftOut: TrainingRatings['leftOut'],
): Error {
  const { file } = plan.table;
  if (leftOut.length > 0) {
    return fileError(file, `has no ratings left. Left out: ${describeLeftOut(leftOut)}.`);
  }
  if (skipped.count === 0) return fileError(file, 'has no ratings.');
  const fault = `has no ratings that can be read: every row was skipped, first at ${skipped.describeFirst()}. If the columns are wrong, name them with --user-col, --item-col and --rating-col.`;
  return fileError(file, fault, { line: skipped.source.lines[0].line });
}
