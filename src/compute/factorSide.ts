import { inSlices } from '../core/slices';
import { transposeGradually, type SparseMatrix } from '../core/sparse';
import type { Job } from '../protocol/job';
import { padded, withWorkspace, type Workspace } from './workspace';

/** The users or the items of a factorisation, in the kernels' memory. */
export interface FactorSide {
  entries: SparseMatrix;
  rank: number;
  /** Rows of `factors` are this far apart, and zero beyond `rank`. */
  stride: number;
  factors: Float32Array;
  biases: Float32Array | null;
}

/** Users and items for `ratings`, which are already in the workspace. Factors start at zero. */
export async function createSides(
  workspace: Workspace,
  ratings: SparseMatrix,
  { rank, biases }: { rank: number; biases: boolean },
): Promise<{ users: FactorSide; items: FactorSide }> {
  const stride = padded(rank);
  const side = (entries: SparseMatrix): FactorSide => ({
    entries,
    rank,
    stride,
    factors: workspace.floats(entries.rowCount * stride),
    biases: biases ? workspace.floats(entries.rowCount) : null,
  });
  return { users: side(ratings), items: side(await transposeInto(workspace, ratings)) };
}

export function transposeInto(workspace: Workspace, matrix: SparseMatrix): Promise<SparseMatrix> {
  const result = workspace.matrix(matrix.columnCount, matrix.rowCount, matrix.columns.length);
  return transposeGradually(matrix, workspace.compute.job, result);
}

/** The factors as an ordinary array without padding. */
export async function unpaddedFactors(
  { entries, rank, stride, factors }: FactorSide,
  job: Job,
): Promise<Float32Array> {
  const result = new Float32Array(entries.rowCount * rank);
  await inSlices(entries.rowCount, job, (first, last) => {
    for (let row = first; row < last; row++)
      result.set(factors.subarray(row * stride, row * stride + rank), row * rank);
  });
  return result;
}

/** A fixed number of parts, added in order, keeps the sum the same at any thread count. */
const GRAM_PARTS = 16;

/** FᵀF, `stride` by `stride`. */
export function gramOf(
  workspace: Workspace,
  { rowCount, stride, factors }: { rowCount: number; stride: number; factors: Float32Array },
): Promise<Float64Array> {
  const partCount = Math.min(GRAM_PARTS, Math.ceil(rowCount / 1024));
  return withWorkspace(workspace.compute, async (parts) => {
    const output = parts.floats(partCount * stride * stride);
    await parts.run('partialGrams', partCount, { factors, rowCount, stride, partCount, output });
    const gram = new Float64Array(stride * stride);
    for (let i = 0; i < stride; i++) {
      for (let j = i; j < stride; j++) {
        let sum = 0;
        for (let part = 0; part < partCount; part++)
          sum += output[(part * stride + i) * stride + j];
        gram[i * stride + j] = gram[j * stride + i] = sum;
      }
    }
    return gram;
  });
}
