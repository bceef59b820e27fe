import { expect, test } from 'vitest';
import { paragraph, table } from '../../../src/cli/views/layout';

const look = { width: Infinity, bold: String, dim: String };

test('a runaway id is cut short, and does not swell the other rows', () => {
  const ids = ['x'.repeat(1e6), 'a', 'b'];
  const columns = [
    { heading: 'Item', cell: String },
    { heading: 'Count', cell: () => '1', numeric: true },
  ];
  const text = table(look, ids, columns);
  expect(text).toMatch(/x… +1\n/);
  expect(text.length).toBeLessThan(2000);
  expect(paragraph(look, `Like ${ids[0]} here`, 0)).toMatch(/^Like x{3995}…$/);
});
