/** Where row `row` of column `column` is in a panel of `height` rows. See kernels/dense.ts. */
export function panelIndex(height: number, row: number, column: number): number {
  return (column & ~7) * height + row * 8 + (column & 7);
}
