import type { SparseMatrix } from '../core/sparse';
import type { Workspace } from './workspace';

/** Every array lies in the workspace. */
interface RowSearch {
  scores: Float32Array;
  stride: number;
  rowCount: number;
  columnCount: number;
  length: number;
  /** The row of `excluded` that goes with each row of scores. */
  rows: Uint32Array;
  excluded: Pick<SparseMatrix, 'offsets' | 'columns'> | null;
  /** Zero for each column that no list may have. */
  allowed: Uint32Array | Int32Array | null;
  listIndices: Int32Array;
  listScores: Float32Array;
}

/** Writes each row's `length` best columns as in TopLists. A score of −∞ is never listed. */
export function topOfRows(
  workspace: Workspace,
  { scores, rowCount, length, excluded, ...rest }: RowSearch,
): Promise<void> {
  const { stride, columnCount, rows, allowed, listIndices, listScores } = rest;
  return workspace.run('topOfRows', rowCount, {
    ...{ stride, columnCount, rows, allowed, listIndices, listScores },
    values: scores,
    listLength: length,
    offsets: excluded?.offsets ?? null,
    columns: excluded?.columns ?? null,
  });
}
