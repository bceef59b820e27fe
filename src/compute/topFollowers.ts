import type { SparseMatrix } from '../core/sparse';
import { transposeInto } from './factorSide';
import { matrixOfLists } from './matrixOfLists';
import { withWorkspace, type Compute } from './workspace';

/**
 * A row for each basket: one user's in order of time, then the next user's. An empty row comes
 * before and after each user. The values are not read.
 */
export type Sequences = SparseMatrix;

/** Row i holds the `length` items that follow i most. A gap of g steps counts `weights[g − 1]`. */
export function topFollowers(
  compute: Compute,
  sequences: Sequences,
  { weights, length }: { weights: Float32Array; length: number },
): Promise<SparseMatrix> {
  return withWorkspace(compute, async (workspace) => {
    const { rowCount, offsets, columns } = await transposeInto(workspace, sequences);
    const inputs = {
      ...{ rowCount, offsets, columns },
      otherOffsets: workspace.copyOf(sequences.offsets),
      otherColumns: workspace.copyOf(sequences.columns),
      values: workspace.copyOf(weights),
      steps: weights.length,
    };
    return matrixOfLists(workspace, rowCount, length, (count, batch) =>
      workspace.run('topFollowers', count, { ...inputs, ...batch }, 2 * rowCount),
    );
  });
}
