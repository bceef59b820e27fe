// Each row's most similar rows, by walking row → shared column → other row. Similarity is
//
//   Σab / √(Σa² · Σb²) · n / (n + shrinkage)
//
// over the n shared columns; with `norms`, the denominator is the whole rows' |a|·|b| instead.
// Only positive similarities are kept.
import { finishList, offer, startList, worstScore } from './bestList';
import {
  columns,
  firstRow,
  norms,
  offsets,
  otherColumns,
  otherOffsets,
  otherValues,
  rowCount,
  scratch,
  shrinkage,
  values,
} from './inputs';
import { floatAt, intAt, multiplyAdd, skip } from './vectors';

/** Scratch memory holds (Σab, Σb², Σa², n) for every other row. It is all zero between rows. */
// @inline
function sumsOf(cells: usize, other: i32): usize {
  return cells + ((<usize>other) << 4);
}

export function topByCosine(begin: i32, end: i32): void {
  for (let list = begin; list < end; list++) {
    const row = firstRow + list;
    const first = intAt(offsets, row),
      last = intAt(offsets, row + 1);
    let visits: f64 = 0;
    for (let entry = first; entry < last; entry++) {
      const column = intAt(columns, entry);
      const start = intAt(otherOffsets, column),
        count = intAt(otherOffsets, column + 1) - start;
      accumulate(
        floatAt(values, entry),
        skip(otherColumns, start),
        skip(otherValues, start),
        count,
      );
      visits += count;
    }

    startList(list);
    if (visits >= rowCount) {
      for (let other = 0; other < rowCount; other++) harvest(list, row, other);
    } else {
      // In very sparse data, walking the same path again is shorter than looking at every row.
      for (let entry = first; entry < last; entry++) {
        const column = intAt(columns, entry);
        for (let at = intAt(otherOffsets, column); at < intAt(otherOffsets, column + 1); at++) {
          harvest(list, row, intAt(otherColumns, at));
        }
      }
    }
    finishList(list);
  }
}

function accumulate(a: f32, others: usize, otherRatings: usize, count: i32): void {
  const cells = scratch;
  // (ab, b², a², 1) = b · (b·square + linear) + constant
  const square = f32x4(0, 1, 0, 0),
    linear = f32x4(a, 0, 0, 0),
    constant = f32x4(0, 0, a * a, 1);
  for (let at: usize = 0, end = (<usize>count) << 2; at < end; at += 4) {
    const sums = sumsOf(cells, load<i32>(others + at));
    const b = v128.load32_splat(otherRatings + at);
    const terms = multiplyAdd(constant, b, multiplyAdd(linear, b, square));
    v128.store(sums, f32x4.add(v128.load(sums), terms));
  }
}

// @inline
function harvest(list: i32, row: i32, other: i32): void {
  const sums = sumsOf(scratch, other);
  const product = floatAt(sums, 0);
  if (product > 0 && other !== row) {
    const shared = floatAt(sums, 3);
    const scale = norms
      ? floatAt(norms, row) * floatAt(norms, other)
      : sqrt(floatAt(sums, 1)) * sqrt(floatAt(sums, 2));
    const similarity = (product * shared) / (scale * (shared + shrinkage));
    if (scale > 0 && similarity >= worstScore(list)) offer(list, similarity, other);
  }
  v128.store(sums, f32x4.splat(0));
}
