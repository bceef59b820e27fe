import { basename } from 'node:path';
import { findColumn, type SparseMatrix } from '../../core/sparse';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { fileError } from '../files/sourceFile';
import type { RowCollector } from './collectRows';
import { mergePairs } from './mergePairs';
import { binarize, type IndexedRatings } from './prune';
import { inSlices } from '../../core/slices';
import { keepEntries } from './timedMatrix';
import { noRatingsError } from './trainingRatings';

interface TestRatings extends IndexedRatings {
  mergedDuplicates: number;
  findings: Finding[];
}

/** The test file's rows, under the training ids followed by its own new ones. */
export async function buildTestRatings(
  rows: RowCollector,
  training: IndexedRatings,
  job: Job,
): Promise<TestRatings> {
  const { log, plan } = rows;
  const { file } = plan.table;
  if (log.length === 0) {
    const filtered = rows.leftOut.where + rows.leftOut.dropValues;
    throw noRatingsError(rows, filtered > 0 ? [['the filters', filtered]] : []);
  }
  const userIds = await reindex(log.users, log.length, rows.users.ids, training.userIds, job);
  const itemIds = await reindex(log.items, log.length, rows.items.ids, training.itemIds, job);
  const shape = { rowCount: userIds.length, columnCount: itemIds.length };
  const merged = await mergePairs(log, shape, plan.mergeRule, job);
  const binary = await binarize(merged, plan, job);
  const matrix = await keepEntries(binary, job, (user, item) => !has(training.matrix, user, item));

  const overlap = binary.values.length - matrix.values.length;
  if (matrix.values.length === 0) {
    const cause =
      overlap > 0 ? 'all its pairs are in the training file too' : '--binarize left none';
    throw fileError(file, `has no ratings to test on: ${cause}.`);
  }
  const message = `Left out ${countOf(overlap, 'row')} of ${basename(file)} whose user-item pair is in the training file too: a model must not be scored on what it has seen.`;
  const findings: Finding[] =
    overlap > 0 ? [{ code: 'test-overlap', severity: 'warning', message }] : [];
  return {
    userIds,
    itemIds,
    matrix,
    mergedDuplicates: log.length - merged.values.length,
    findings,
  };
}

/** Turns `indices` into `ownIds` into indices into the list returned, which extends `knownIds`. */
async function reindex(
  indices: Uint32Array,
  length: number,
  ownIds: string[],
  knownIds: string[],
  job: Job,
): Promise<string[]> {
  const known = new Map<string, number>();
  await inSlices(knownIds.length, job, (start, end) => {
    for (let index = start; index < end; index++) known.set(knownIds[index], index);
  });
  const ids = knownIds.slice();
  const newIndices = ownIds.map((id) => known.get(id) ?? ids.push(id) - 1);
  await inSlices(length, job, (start, end) => {
    for (let at = start; at < end; at++) indices[at] = newIndices[indices[at]];
  });
  return ids;
}

function has({ rowCount, offsets, columns }: SparseMatrix, user: number, item: number): boolean {
  return user < rowCount && findColumn(columns, item, offsets[user], offsets[user + 1]) >= 0;
}
