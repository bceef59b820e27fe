// Turns a linear map into the instructions of kernels/linearMap.ts, and runs them.
import { oncePer } from '../core/lazy';
import type { SparseRow } from '../core/sparse';
import type { LinearMap } from './linearMap';
import { padded, withWorkspace, type Workspace } from './workspace';

/** The kernel maps this many vectors side by side. */
export const LANES = 16;

const KINDS = { clear: 0, sparse: 1, rows: 2, columns: 3 };
const INSTRUCTION_LENGTH = 8;

/** Row r of `output` becomes vector r · M + rowBiases[r] + columnBiases. */
export interface RowMapping {
  map: LinearMap;
  columnBiases: Float32Array | null;
  /** Where the product is exactly zero, −∞ is written. */
  dropsZeros: boolean;
  /** In the workspace, with rows `stride` apart. The stride is a multiple of 8. */
  output: Float32Array;
  stride: number;
}

export function rowMapper(
  workspace: Workspace,
  { map, columnBiases, ...mapping }: RowMapping,
): (vectors: SparseRow[], rowBiases: Float32Array) => Promise<void> {
  const { instructions, bufferCount, width } = compile(workspace, map);
  const otherBiases = workspace.floats(mapping.stride);
  if (columnBiases) otherBiases.set(columnBiases);
  const bufferLength = LANES * padded(Math.max(width, mapping.stride));
  const inputs = {
    ...{ ...mapping, otherBiases, bufferLength },
    instructions: workspace.copyOf(Uint32Array.from(instructions)),
    steps: instructions.length / INSTRUCTION_LENGTH,
  };
  return (vectors, rowBiases) =>
    withWorkspace(workspace.compute, (batch) => {
      const entryCount = vectors.reduce((sum, { columns }) => sum + columns.length, 0);
      const { rowCount, offsets, columns, values } = batch.matrix(vectors.length, 0, entryCount);
      vectors.forEach((vector, row) => {
        columns.set(vector.columns, offsets[row]);
        values.set(vector.values, offsets[row]);
        offsets[row + 1] = offsets[row] + vector.columns.length;
      });
      const rows = { rowCount, offsets, columns, values, biases: batch.copyOf(rowBiases) };
      const tasks = Math.ceil(rowCount / LANES);
      return batch.run('mapRows', tasks, { ...inputs, ...rows }, bufferCount * bufferLength);
    });
}

/** Buffer 0 holds the vectors, 1 the result, and 2 is the kernel's own. */
function compile(
  workspace: Workspace,
  whole: LinearMap,
): { instructions: number[]; bufferCount: number; width: number } {
  const addressOf = oncePer(
    (array: Float32Array | Uint32Array) => workspace.copyOf(array).byteOffset,
  );
  const instructions: number[] = [];
  let [bufferCount, width] = [3, 0];

  /** Adds source · map to the target. Buffers from `free` up hold what lies between the steps. */
  function emit(map: LinearMap, source: number, target: number, free: number): void {
    map.forEach((step, at) => {
      const from = at === 0 ? source : free + ((at - 1) % 2);
      const to = at === map.length - 1 ? target : free + (at % 2);
      bufferCount = Math.max(bufferCount, to + 1);
      if (to !== target) instructions.push(KINDS.clear, 0, to, 0, widthOf([step]), 0, 0, 0);
      if ('sum' in step) {
        for (const term of step.sum) emit(term, from, to, free + 2);
        return;
      }
      const { rowCount, columnCount, values } = step;
      width = Math.max(width, rowCount, columnCount);
      const [kind, offsets, columns] =
        'layout' in step
          ? [KINDS[step.layout], 0, 0]
          : [KINDS.sparse, addressOf(step.offsets), addressOf(step.columns)];
      instructions.push(kind, from, to, rowCount, columnCount, addressOf(values), offsets, columns);
    });
  }
  emit(whole, 0, 1, 3);
  return { instructions, bufferCount, width };
}

function widthOf(map: LinearMap): number {
  const last = map[map.length - 1];
  return 'sum' in last ? widthOf(last.sum[0]) : last.columnCount;
}
