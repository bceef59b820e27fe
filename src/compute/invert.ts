// The inverse of a symmetric positive-definite matrix by the blocked sweep operator. Sweeping the
// pivot block P of [P R; Rᵀ A] gives [−P⁻¹ S; Sᵀ A − RᵀS] with S = P⁻¹R. Once every block has been
// swept, the matrix is minus its inverse. Only the upper triangle is kept up to date.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { panelIndex } from './panel';
import { withWorkspace, type Compute } from './workspace';

const BLOCK = 32;

/**
 * `fill` writes the matrix's upper triangle, with rows `stride` apart. The result is whole and
 * unpadded, or null when the matrix is singular.
 */
export function invertSymmetric(
  compute: Compute,
  size: number,
  fill: (matrix: Float32Array, stride: number) => Promise<void>,
): Promise<Float32Array | null> {
  return withWorkspace(compute, async (workspace) => {
    const stride = Math.ceil(size / BLOCK) * BLOCK;
    const matrix = workspace.floats(stride * stride);
    await fill(matrix, stride);
    for (let i = size; i < stride; i++) matrix[i * stride + i] = 1;
    const upper = (i: number, j: number): number => (i < j ? i * stride + j : j * stride + i);
    const pivotInverse = workspace.floats(BLOCK * BLOCK);
    const [rows, solved] = [workspace.floats(BLOCK * stride), workspace.floats(BLOCK * stride)];

    for (let top = 0; top < stride; top += BLOCK) {
      compute.job.report?.({ stage: 'Solving', fraction: top / stride });
      const pivot = Matrix.zeros(BLOCK, BLOCK);
      for (let j = 0; j < stride; j++) {
        for (let i = 0; i < BLOCK; i++) rows[panelIndex(BLOCK, i, j)] = matrix[upper(top + i, j)];
      }
      pivot.apply((i, j) => pivot.set(i, j, matrix[upper(top + i, top + j)]));
      const factor = new CholeskyDecomposition(pivot);
      if (!factor.isPositiveDefinite()) return null;
      const inverse = factor.solve(Matrix.eye(BLOCK));
      inverse.apply((i, j) => (pivotInverse[panelIndex(BLOCK, i, j)] = inverse.get(i, j)));

      const solving = { leftPanel: pivotInverse, rightPanel: rows, output: solved };
      await workspace.run('multiplyPanel', stride / 8, { ...solving, rank: BLOCK });
      const updating = { leftPanel: rows, rightPanel: solved, output: matrix, stride };
      await workspace.run('subtractPanelProduct', stride / 8, { ...updating, rank: BLOCK });

      for (let j = 0; j < stride; j++) {
        for (let i = 0; i < BLOCK; i++) matrix[upper(top + i, j)] = solved[panelIndex(BLOCK, i, j)];
      }
      inverse.apply((i, j) => (matrix[upper(top + i, top + j)] = -inverse.get(i, j)));
    }

    const result = new Float32Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++)
        result[i * size + j] = result[j * size + i] = -matrix[i * stride + j];
    }
    return result;
  });
}
