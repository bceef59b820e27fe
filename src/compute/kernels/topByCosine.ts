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

// Scratch memory holds (Σab, n, Σb², Σa²) for every other row, and is all zero between rows. Whole
// rows need only the first two, and twice as many of those fit in the cache.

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
      const a = floatAt(values, entry),
        others = skip(otherColumns, start),
        theirs = skip(otherValues, start);
      if (norms) addProducts(a, others, theirs, count);
      else addProductsAndSquares(a, others, theirs, count);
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

// @inline
function addPair(cells: usize, other: usize, terms: v128): void {
  const sums = cells + (load<usize>(other) << 3);
  v128.store64_lane(sums, f32x4.add(v128.load64_zero(sums), terms), 0);
}

function addProducts(a: f32, others: usize, theirs: usize, count: i32): void {
  const cells = scratch,
    factors = f32x4.splat(a),
    ones = f32x4.splat(1);
  const end = skip(others, count);
  for (; others + 16 <= end; others += 16, theirs += 16) {
    const products = f32x4.mul(factors, v128.load(theirs));
    const low = f32x4.shuffle(products, ones, 0, 4, 1, 5),
      high = f32x4.shuffle(products, ones, 2, 6, 3, 7);
    addPair(cells, others, low);
    addPair(cells, others + 4, f32x4.shuffle(low, low, 2, 3, 2, 3));
    addPair(cells, others + 8, high);
    addPair(cells, others + 12, f32x4.shuffle(high, high, 2, 3, 2, 3));
  }
  for (; others < end; others += 4, theirs += 4) {
    addPair(cells, others, f32x4.replace_lane(ones, 0, a * load<f32>(theirs)));
  }
}

function addProductsAndSquares(a: f32, others: usize, theirs: usize, count: i32): void {
  const cells = scratch;
  // (ab, 1, b², a²) = b · (b·square + linear) + constant
  const square = f32x4(0, 0, 1, 0),
    linear = f32x4(a, 0, 0, 0),
    constant = f32x4(0, 1, 0, a * a);
  for (let at: usize = 0, end = (<usize>count) << 2; at < end; at += 4) {
    const sums = cells + (load<usize>(others + at) << 4);
    const b = v128.load32_splat(theirs + at);
    const terms = multiplyAdd(constant, b, multiplyAdd(linear, b, square));
    v128.store(sums, f32x4.add(v128.load(sums), terms));
  }
}

// @inline
function harvest(list: i32, row: i32, other: i32): void {
  const sums = skip(scratch, norms ? 2 * other : 4 * other);
  const product = floatAt(sums, 0);
  if (product > 0 && other !== row) {
    const shared = floatAt(sums, 1);
    const scale = norms
      ? floatAt(norms, row) * floatAt(norms, other)
      : sqrt(floatAt(sums, 2)) * sqrt(floatAt(sums, 3));
    const similarity = (product * shared) / (scale * (shared + shrinkage));
    if (scale > 0 && similarity >= worstScore(list)) offer(list, similarity, other);
  }
  store<u64>(sums, 0);
  if (!norms) store<u64>(sums, 0, 8);
}
