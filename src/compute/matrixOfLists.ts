import { allocateMatrix, transposeGradually, type SparseMatrix } from '../core/sparse';
import type { Lists } from './kernelInputs';
import type { Workspace } from './workspace';

/** Lists are computed about this many places at a time, then stored without their empty places. */
const BATCH_PLACES = 1 << 20;

/** The square matrix whose rows are the lists that `search` finds, `count` rows at a time. */
export async function matrixOfLists(
  workspace: Workspace,
  size: number,
  length: number,
  search: (count: number, batch: Lists & { firstRow: number }) => Promise<void>,
): Promise<SparseMatrix> {
  const { job } = workspace.compute;
  const listLength = Math.min(length, size);
  const batch = Math.min(size, Math.ceil(BATCH_PLACES / listLength));
  const listIndices = workspace.integers(batch * listLength);
  const listScores = workspace.floats(batch * listLength);
  const parts: SparseMatrix[] = [];
  for (let firstRow = 0; firstRow < size; firstRow += batch) {
    job.report?.({ stage: 'Finding neighbours', fraction: firstRow / size });
    const count = Math.min(batch, size - firstRow);
    await search(count, { firstRow, listLength, listIndices, listScores });
    parts.push(compact(listIndices.subarray(0, count * listLength), listScores, listLength));
  }
  // Transposing twice puts each row's columns in rising order.
  const reversed = await transposeGradually(stack(parts.splice(0), size), job);
  return transposeGradually(reversed, job);
}

function compact(indices: Int32Array, scores: Float32Array, listLength: number): SparseMatrix {
  const part = allocateMatrix(indices.length / listLength, 0, indices.length);
  let size = 0;
  for (let list = 0; list < part.rowCount; list++) {
    for (let at = list * listLength; at < (list + 1) * listLength && indices[at] >= 0; at++) {
      part.columns[size] = indices[at];
      part.values[size++] = scores[at];
    }
    part.offsets[list + 1] = size;
  }
  return { ...part, columns: part.columns.slice(0, size), values: part.values.slice(0, size) };
}

function stack(parts: SparseMatrix[], size: number): SparseMatrix {
  const entryCount = parts.reduce((sum, part) => sum + part.columns.length, 0);
  const result = allocateMatrix(size, size, entryCount);
  let row = 0;
  for (const part of parts) {
    const start = result.offsets[row];
    result.offsets.set(
      part.offsets.map((offset) => start + offset),
      row,
    );
    result.columns.set(part.columns, start);
    result.values.set(part.values, start);
    row += part.rowCount;
  }
  return result;
}
