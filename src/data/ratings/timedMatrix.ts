import type { SparseMatrix } from '../../core/sparse';
import type { Job } from '../../protocol/job';
import { forEachRow } from '../../core/slices';

/** Ratings by user, with the time of each entry if the file has times. */
export interface TimedMatrix extends SparseMatrix {
  times: Float64Array | null;
}

/** Above this many entries, a copy would cost more memory than the unused room that it frees. */
const LARGEST_COPY = 1 << 22;

/** `matrix` with new `offsets`, and its arrays cut to the entries that those leave. */
export function withOffsets(matrix: TimedMatrix, offsets: Uint32Array): TimedMatrix {
  const size = offsets[offsets.length - 1];
  const cut = size > LARGEST_COPY ? 'subarray' : 'slice';
  return {
    rowCount: offsets.length - 1,
    columnCount: matrix.columnCount,
    offsets,
    columns: matrix.columns[cut](0, size),
    values: matrix.values[cut](0, size),
    times: matrix.times?.[cut](0, size) ?? null,
  };
}

/** The entries that `keeps` accepts. They are moved in place, so `matrix` is used up. */
export async function keepEntries(
  matrix: TimedMatrix,
  job: Job,
  keeps: (userIndex: number, itemIndex: number, value: number) => boolean,
): Promise<TimedMatrix> {
  const { columns, values, times } = matrix;
  const offsets = new Uint32Array(matrix.offsets.length);
  await forEachRow(matrix.offsets, job, (user, start, end) => {
    let target = offsets[user];
    for (let entry = start; entry < end; entry++) {
      if (!keeps(user, columns[entry], values[entry])) continue;
      columns[target] = columns[entry];
      values[target] = values[entry];
      if (times) times[target] = times[entry];
      target++;
    }
    offsets[user + 1] = target;
  });
  return withOffsets(matrix, offsets);
}
