// A linear map of row vectors, as a chain of matrices. kernels/linearMap.ts applies it to many
// vectors at once, and this file to one, in float64.
import type { SparseMatrix } from '../core/sparse';

export interface DenseMatrix {
  rowCount: number;
  columnCount: number;
  values: Float32Array;
  /** What lies together in `values`. Rows suit vectors that are mostly zero, and columns others. */
  layout: 'rows' | 'columns';
}

/** A matrix, or the sum of several maps. */
type Step = SparseMatrix | DenseMatrix | { sum: LinearMap[] };

/** At least one step. They apply from first to last. */
export type LinearMap = Step[];

export function diagonal(values: Float32Array): SparseMatrix {
  const { length } = values;
  const offsets = new Uint32Array(length + 1);
  for (let at = 0; at <= length; at++) offsets[at] = at;
  const columns = offsets.subarray(0, length);
  return { rowCount: length, columnCount: length, offsets, columns, values };
}

export function transposed({ rowCount, columnCount, values, layout }: DenseMatrix): DenseMatrix {
  const other = layout === 'rows' ? 'columns' : 'rows';
  return { rowCount: columnCount, columnCount: rowCount, values, layout: other };
}

/** The length of the vectors that it maps. */
export function heightOf([first]: LinearMap): number {
  return 'sum' in first ? heightOf(first.sum[0]) : first.rowCount;
}

/** vector · M */
export function applyMap(map: LinearMap, vector: Float64Array): Float64Array {
  return map.reduce((source, step) => {
    if ('sum' in step) return step.sum.map((term) => applyMap(term, source)).reduce(add);
    return 'layout' in step ? timesDense(step, source) : scatter(step, source);
  }, vector);
}

/** vector · Mᵀ */
export function applyTransposed(map: LinearMap, vector: Float64Array): Float64Array {
  return map.reduceRight((source, step) => {
    if ('sum' in step) return step.sum.map((term) => applyTransposed(term, source)).reduce(add);
    return 'layout' in step ? timesDense(transposed(step), source) : gather(step, source);
  }, vector);
}

function add(sum: Float64Array, term: Float64Array): Float64Array {
  for (let at = 0; at < sum.length; at++) sum[at] += term[at];
  return sum;
}

function scatter(matrix: SparseMatrix, source: Float64Array): Float64Array {
  const { rowCount, offsets, columns, values } = matrix;
  const target = new Float64Array(matrix.columnCount);
  for (let row = 0; row < rowCount; row++) {
    const amount = source[row];
    if (amount === 0) continue;
    for (let at = offsets[row], end = offsets[row + 1]; at < end; at++)
      target[columns[at]] += amount * values[at];
  }
  return target;
}

function gather(matrix: SparseMatrix, source: Float64Array): Float64Array {
  const { rowCount, offsets, columns, values } = matrix;
  const target = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0;
    for (let at = offsets[row], end = offsets[row + 1]; at < end; at++)
      sum += source[columns[at]] * values[at];
    target[row] = sum;
  }
  return target;
}

function timesDense(matrix: DenseMatrix, source: Float64Array): Float64Array {
  const { rowCount, columnCount, values } = matrix;
  const target = new Float64Array(columnCount);
  if (matrix.layout === 'columns') {
    for (let column = 0; column < columnCount; column += 4)
      fourDots(source, values, column, target);
    return target;
  }
  for (let row = 0; row < rowCount; row++) {
    const amount = source[row];
    if (amount === 0) continue;
    for (let column = 0, at = row * columnCount; column < columnCount; column++)
      target[column] += amount * values[at++];
  }
  return target;
}

/** Four columns at once share each load of the vector. Past the last column, it is taken again. */
function fourDots(
  vector: Float64Array,
  matrix: Float32Array,
  first: number,
  target: Float64Array,
): void {
  const { length } = vector;
  const last = (target.length - 1) * length;
  const p = first * length,
    q = Math.min(p + length, last),
    r = Math.min(q + length, last),
    s = Math.min(r + length, last);
  let a = 0,
    b = 0,
    c = 0,
    d = 0;
  for (let at = 0; at < length; at++) {
    const x = vector[at];
    a += x * matrix[(p + at) | 0];
    b += x * matrix[(q + at) | 0];
    c += x * matrix[(r + at) | 0];
    d += x * matrix[(s + at) | 0];
  }
  // A typed array ignores what is written past its end.
  target[first] = a;
  target[first + 1] = b;
  target[first + 2] = c;
  target[first + 3] = d;
}
