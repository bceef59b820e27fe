import {
  allocateMatrix,
  normOf,
  rowOf,
  transposeGradually,
  type SparseMatrix,
} from '../core/sparse';
import { transposeInto } from './factorSide';
import { withWorkspace, type Compute, type Workspace } from './workspace';

interface CosineSearch {
  /** Whether the matrix's rows or its columns are compared with each other. */
  between: 'rows' | 'columns';
  neighbours: number;
  shrinkage: number;
  /** Divide by the norms of whole vectors, and not only of their shared entries. */
  wholeVectors: boolean;
}

/** Lists are computed about this many places at a time, then stored without their empty places. */
const BATCH_PLACES = 1 << 20;

/** Row v of the result holds vector v's nearest neighbours and their similarities. */
export function topByCosine(
  compute: Compute,
  matrix: SparseMatrix,
  { between, neighbours, shrinkage, wholeVectors }: CosineSearch,
): Promise<SparseMatrix> {
  return withWorkspace(compute, async (workspace) => {
    const byRow = workspace.copyOfMatrix(matrix);
    const byColumn = await transposeInto(workspace, byRow);
    const [vectors, other] = between === 'rows' ? [byRow, byColumn] : [byColumn, byRow];
    const { rowCount, offsets, columns, values } = vectors;
    const listLength = Math.min(neighbours, rowCount);
    const batch = Math.min(rowCount, Math.ceil(BATCH_PLACES / listLength));
    const inputs = {
      ...{ rowCount, offsets, columns, values, shrinkage, listLength },
      otherOffsets: other.offsets,
      otherColumns: other.columns,
      otherValues: other.values,
      norms: wholeVectors ? normsOf(workspace, vectors) : null,
      listIndices: workspace.integers(batch * listLength),
      listScores: workspace.floats(batch * listLength),
    };

    const parts: SparseMatrix[] = [];
    for (let firstRow = 0; firstRow < rowCount; firstRow += batch) {
      compute.job.report?.({ stage: 'Finding neighbours', fraction: firstRow / rowCount });
      const lists = Math.min(batch, rowCount - firstRow);
      await workspace.run('topByCosine', lists, { ...inputs, firstRow }, 4 * rowCount);
      parts.push(
        compact(inputs.listIndices.subarray(0, lists * listLength), inputs.listScores, listLength),
      );
    }
    // Transposing twice puts each row's columns in rising order.
    const reversed = await transposeGradually(stack(parts.splice(0), rowCount), compute.job);
    return transposeGradually(reversed, compute.job);
  });
}

function normsOf(workspace: Workspace, vectors: SparseMatrix): Float32Array {
  const norms = new Float32Array(vectors.rowCount).map((_, row) =>
    normOf(rowOf(vectors, row).values),
  );
  return workspace.copyOf(norms);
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
