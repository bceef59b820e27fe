// Dense products. A panel is `rank` rows stored in strips of 8 columns, each strip contiguous.
import {
  factors,
  leftPanel,
  output,
  partCount,
  rank,
  rightPanel,
  rowCount,
  stride,
} from './inputs';
import { addGram, addTile } from './tile';
import { clear, skip } from './vectors';

const BLOCK_LENGTH = 64;

/** output[part] = the upper triangle of FᵀF over that part of the rows of `factors`. */
export function partialGrams(begin: i32, end: i32): void {
  const partLength = (rowCount + partCount - 1) / partCount;
  for (let part = begin; part < end; part++) {
    const gram = skip(output, part * stride * stride);
    clear(gram, stride * stride);
    const last = min(rowCount, (part + 1) * partLength);
    for (let row = part * partLength; row < last; row += BLOCK_LENGTH) {
      addGram(gram, stride, stride, 1, skip(factors, row * stride), min(BLOCK_LENGTH, last - row));
    }
  }
}

/** Where the four columns from `column` start in a panel. */
// @inline
function columnsOf(panel: usize, column: i32): usize {
  return skip(panel, (column & ~7) * rank + (column & 7));
}

/** The panel `output` = leftPanelᵀ · rightPanel, for a square leftPanel; a task is one strip. */
export function multiplyPanel(begin: i32, end: i32): void {
  for (let left = begin * 8; left < end * 8; left += 8) {
    const strip = columnsOf(output, left);
    clear(strip, rank * 8);
    for (let top = 0; top < rank; top += 4) {
      addTile(
        skip(strip, top * 8),
        8,
        1,
        columnsOf(leftPanel, top),
        8,
        columnsOf(rightPanel, left),
        8,
        rank,
      );
    }
  }
}

/** The upper triangle of the square `output` loses leftPanelᵀ · rightPanel; a task is 8 rows. */
export function subtractPanelProduct(begin: i32, end: i32): void {
  for (let first = begin * 8; first < end * 8; first += 8) {
    for (let left = first; left < stride; left += 8) {
      for (let top = first; top < first + 8; top += 4) {
        const target = skip(output, top * stride + left);
        addTile(
          target,
          stride,
          -1,
          columnsOf(leftPanel, top),
          8,
          columnsOf(rightPanel, left),
          8,
          rank,
        );
      }
    }
  }
}
