import { normOf, rowOf, type SparseMatrix } from '../core/sparse';
import { transposeInto } from './factorSide';
import { matrixOfLists } from './matrixOfLists';
import { withWorkspace, type Compute, type Workspace } from './workspace';

interface CosineSearch {
  /** Whether the matrix's rows or its columns are compared with each other. */
  between: 'rows' | 'columns';
  neighbours: number;
  shrinkage: number;
  /** Divide by the norms of whole vectors, and not only of their shared entries. */
  wholeVectors: boolean;
}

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
    const inputs = {
      ...{ rowCount, offsets, columns, values, shrinkage },
      otherOffsets: other.offsets,
      otherColumns: other.columns,
      otherValues: other.values,
      norms: wholeVectors ? normsOf(workspace, vectors) : null,
    };
    return matrixOfLists(workspace, rowCount, neighbours, (count, batch) =>
      workspace.run('topByCosine', count, { ...inputs, ...batch }, 4 * rowCount),
    );
  });
}

function normsOf(workspace: Workspace, vectors: SparseMatrix): Float32Array {
  const norms = new Float32Array(vectors.rowCount).map((_, row) =>
    normOf(rowOf(vectors, row).values),
  );
  return workspace.copyOf(norms);
}
