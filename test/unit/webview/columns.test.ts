import { describe, expect, it } from 'vitest';
import { clipboardText, sortRows } from '../../../webview/table/columns';

const itself = { label: '', value: (row) => row };

describe('sorting a table', () => {
  it('keeps empty cells last in both directions', () => {
    expect(sortRows([2, null, -1, 10], itself, false)).toEqual([-1, 2, 10, null]);
    expect(sortRows([2, null, -1, 10], itself, true)).toEqual([10, 2, -1, null]);
  });

  it('orders ids as people count', () => {
    expect(sortRows(['u10', 'u9', 'U1'], itself, false)).toEqual(['U1', 'u9', 'u10']);
  });

  it('leaves ties as they were, even when descending', () => {
    const byLength = { label: '', value: (row) => row.length };
    expect(sortRows(['b', 'cc', 'a'], byLength, true)).toEqual(['cc', 'b', 'a']);
  });
});

describe('copying a table', () => {
  const copy = (cell) => clipboardText({ columns: ['Title', 'n'], rows: [[cell, 1]] });

  it.each([
    ['=1+1', `"'=1+1"`],
    ['@cmd\nmore', `"'@cmd\nmore"`],
    ['two\tcells', '"two\tcells"'],
    [-0.5, '-0.5'],
    [null, ''],
  ])('writes %j as one cell that is no formula', (cell, written) => {
    expect(copy(cell)).toBe(`Title\tn\n${written}\t1`);
  });

  it('guards the headings too, which may come from a file', () => {
    expect(clipboardText({ columns: ['=A1'], rows: [] })).toBe(`"'=A1"`);
  });
});
