// The items that follow each item most. With baskets of a and b items that are g steps apart, each
// pair counts weight(g) / √(ab) forwards, and half of that backwards. Two items in one basket have
// no order, so they count the mean of both ways.
import { finishList, offer, startList, worstScore } from './bestList';
import {
  columns,
  firstRow,
  offsets,
  otherColumns,
  otherOffsets,
  rowCount,
  scratch,
  steps,
  values,
} from './inputs';
import { floatAt, intAt, setFloat, setInt, skip } from './vectors';

const BACKWARDS: f32 = 0.5;
/** A larger basket is an import of old records. It says nothing, and would take long. */
const LARGEST_BASKET = 1000;

// Scratch memory holds a sum for each item, all zero between rows, and then the items met.
let metCount: i32;

export function topFollowers(begin: i32, end: i32): void {
  for (let list = begin; list < end; list++) {
    const item = firstRow + list;
    metCount = 0;
    for (let at = intAt(offsets, item); at < intAt(offsets, item + 1); at++) {
      const basket = intAt(columns, at),
        size = sizeOf(basket);
      if (size > LARGEST_BASKET) continue;
      const share: f32 = 1 / sqrt(<f32>size);
      if (size > 1) addBasket(basket, (share * (1 + BACKWARDS)) / 2, item);
      for (let gap = 1; gap <= steps && sizeOf(basket + gap) > 0; gap++)
        addBasket(basket + gap, share * floatAt(values, gap - 1), -1);
      for (let gap = 1; gap <= steps && sizeOf(basket - gap) > 0; gap++)
        addBasket(basket - gap, share * BACKWARDS * floatAt(values, gap - 1), -1);
    }
    startList(list);
    for (let at = 0; at < metCount; at++) {
      const other = intAt(skip(scratch, rowCount), at),
        sum = floatAt(scratch, other);
      if (sum >= worstScore(list)) offer(list, sum, other);
      setFloat(scratch, other, 0);
    }
    finishList(list);
  }
}

// @inline
function sizeOf(basket: i32): i32 {
  return intAt(otherOffsets, basket + 1) - intAt(otherOffsets, basket);
}

// @inline
function addBasket(basket: i32, weight: f32, except: i32): void {
  const size = sizeOf(basket),
    items = skip(otherColumns, intAt(otherOffsets, basket)),
    amount = weight / sqrt(<f32>size);
  for (let at = 0; at < size && size <= LARGEST_BASKET; at++) {
    const other = intAt(items, at),
      sum = floatAt(scratch, other);
    if (other === except) continue;
    if (sum === 0) setInt(skip(scratch, rowCount), metCount++, other);
    setFloat(scratch, other, sum + amount);
  }
}
