// Products that give a tall matrix, whose rows are `stride` apart.
import {
  baseMatrix,
  columns,
  factors,
  offsets,
  otherFactors,
  output,
  shift,
  stride,
  values,
} from './inputs';
import { resetScratch, takeScratch } from './scratch';
import { addTile } from './tile';
import { addScaled, clear, floatAt, intAt, setFloat, setScaled, skip } from './vectors';

/** output = entries · otherFactors − shift · factors, where `factors` may be none. */
export function multiplySparse(begin: i32, end: i32): void {
  const width = stride;
  for (let row = begin; row < end; row++) {
    const target = skip(output, row * width);
    if (factors) setScaled(target, -shift, skip(factors, row * width), width);
    else clear(target, width);
    for (let at = intAt(offsets, row); at < intAt(offsets, row + 1); at++)
      addScaled(target, floatAt(values, at), skip(otherFactors, intAt(columns, at) * width), width);
  }
}

/** factors ← factors · baseMatrix, for a square panel (see dense.ts). A task is four rows. */
export function multiplyRows(begin: i32, end: i32): void {
  const width = stride;
  resetScratch();
  const sideBySide = takeScratch(4 * width);
  for (let first = begin * 4; first < end * 4; first += 4) {
    const target = skip(factors, first * width);
    for (let row = 0; row < 4; row++)
      for (let i = 0; i < width; i++)
        setFloat(sideBySide, i * 4 + row, floatAt(target, row * width + i));
    clear(target, 4 * width);
    for (let left = 0; left < width; left += 8)
      addTile(
        skip(target, left),
        width,
        1,
        sideBySide,
        4,
        skip(baseMatrix, left * width),
        8,
        width,
      );
  }
}
