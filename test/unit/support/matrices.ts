import { afterAll } from 'vitest';
import { ThreadPool } from '../../../src/compute/threadPool';
import { NO_FEATURES } from '../../../src/core/features';
import { Random } from '../../../src/core/random';
import { rowOf } from '../../../src/core/sparse';
import { fitModel } from '../../../src/models/model';
import { withDefaults } from '../../../src/protocol/algorithms';

/** A compute context for the calling test file. It needs `npm run build`. */
export function useCompute(threads = 2) {
  const pool = new ThreadPool();
  afterAll(() => pool.close());
  return { pool, threads, job: {}, seed: 1 };
}

/** From rows of numbers, in which null is "no entry". */
export function sparse(rows) {
  const entries = rows.map((row) =>
    row.flatMap((value, column) => (value === null ? [] : [[column, value]])),
  );
  const offsets = new Uint32Array(rows.length + 1);
  entries.forEach((row, at) => (offsets[at + 1] = offsets[at] + row.length));
  return {
    rowCount: rows.length,
    columnCount: rows[0].length,
    offsets,
    columns: Uint32Array.from(entries.flat(), ([column]) => column),
    values: Float32Array.from(entries.flat(), ([, value]) => value),
  };
}

export function entriesOf(matrix, row) {
  const { columns, values } = rowOf(matrix, row);
  return Array.from(columns, (column, at) => [column, values[at]]);
}

export function table(rows, columns, cell) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => cell(row, column)),
  );
}

/** Rows from empty to nearly full, so that every size of row is met. */
export function randomRows(seed, rows, columns, value = (random) => 1 + (random.bits() % 5)) {
  const random = new Random(seed);
  return table(rows, columns, (row) =>
    random.uniform() < (row / rows) ** 2 ? value(random) : null,
  );
}

export const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

export const largestGap = (a, b) =>
  Math.max(0, ...Array.from(a, (value, at) => Math.abs(value - b[at])));

/** Fits on rows, and any times, as `sparse` takes them. Parameters on auto must be given. */
export function fitRows(rows, choice, context, times = null) {
  const description = withDefaults(choice, choice.params?.implicitPrefs ?? false);
  const ratings = sparse(rows);
  const events = {
    ...ratings,
    times: times && Float64Array.from(sparse(times).values),
    marks: null,
  };
  return fitModel(
    description,
    { ratings, events, catalogue: null, features: NO_FEATURES },
    context,
  );
}
