import { expect, test, vi } from 'vitest';
import { ProgressBar } from '../../../src/cli/progressBar';
import { facts, table } from '../../../src/cli/views/layout';
import { lookOf } from '../../../src/cli/views/look';

const screen = (columns) => lookOf({ isTTY: true, columns, hasColors: () => false });

test('a table lines up wide characters, drops empty columns and fits the screen', () => {
  const rows = [
    ['東京', '1.5', 'A title that is much too long for this screen'],
    ['e\u0301', '10.25', 'Short'],
  ];
  const columns = [
    { heading: 'Id', cell: (row) => row[0] },
    { heading: 'Unused', cell: () => '' },
    { heading: 'N', numeric: true, cell: (row) => row[1] },
    { heading: 'Title', cell: (row) => row[2] },
  ];
  expect(table(screen(36), rows, columns).split('\n')).toEqual([
    'Id        N  Title',
    '東京    1.5  A title that is much t…',
    'e\u0301     10.25  Short',
  ]);
});

test('text wraps under itself on a screen, and not at all in a pipe', () => {
  const entries = [['Data', 'one two three four five six seven']];
  expect(facts(screen(30), entries)).toBe('Data  one two three four five\n      six seven');
  expect(facts(lookOf({}), entries)).toBe('Data  one two three four five six seven');
});

test('a progress bar is drawn and erased on a terminal only', () => {
  const drawnOn = (isTTY) => {
    const writes = [];
    const bar = new ProgressBar({ isTTY, columns: 40, write: (text) => writes.push(text) });
    bar.show({ stage: 'Reading a\n long name.csv', fraction: 0.25 });
    bar.clear();
    return writes;
  };
  vi.stubEnv('TERM', 'xterm');
  expect(drawnOn(true)).toEqual(['\r\x1b[K█████░░░░░░░░░░░░░░░  25%  Reading a\\u…', '\r\x1b[K']);
  expect(drawnOn(false)).toEqual([]);
});

test('a huge cell is cut short, even with no screen to fit', () => {
  const look = lookOf({ isTTY: false });
  const huge = 'x'.repeat(1e6);
  const columns = ['Id', 'Title'].map((heading) => ({ heading, cell: (id) => id }));
  expect(table(look, [huge, 'y'], columns).length).toBeLessThan(1000);
  expect(facts(look, [['Id', huge]]).length).toBeLessThan(5000);
});
