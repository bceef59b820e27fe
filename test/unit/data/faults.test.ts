import { appendFileSync, rmSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { accessError } from '../../../src/data/files/sourceFile';
import { LIMITS } from '../../../src/data/limits';
import { loadDataset } from '../../../src/data/loadDataset';
import { CSV, lines, load, times, writeFiles } from './support';

const LARGE = lines(
  'user,item,rating',
  times(300_000, (row) => `${row % 9973},${row},4.5`),
);

describe('refusals', () => {
  it.each([
    ['an empty file', '', /is empty/],
    ['a blank file', '\ufeff \r\n', /is empty/],
    ['a header alone', 'user,item,rating\n', /no data rows/],
    ['binary bytes', Buffer.from(times(600, (at) => (at * 37) % 256)), /binary/],
    [
      'prose',
      lines(
        times(
          40,
          (line) => `${times(3 + (line % 9), (word) => 'abcdefghijk'.slice(word)).join(' ')}.`,
        ),
      ),
      /different numbers of fields/,
    ],
    ['only empty lines at the top', `${'\n'.repeat(300_000)}${CSV}`, /no row in its first/],
    ['a broken workbook', 'PK\x03\x04rest', /Excel workbook/],
    ['a cut gzip file', gzipSync(LARGE).subarray(0, -100), /damaged or incomplete gzip/],
    [
      'only bad rows',
      lines('user,item,rating', '1,2,good'),
      /every row was skipped, first at line 2/,
    ],
  ])('name the cause for %s', async (_name, content, message) => {
    await expect(load(content)).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(message),
    });
  });

  it.each([
    [
      'line length',
      () => `${LARGE}1,${'x'.repeat(LIMITS.recordBytes + 2e6)}`,
      /longer than the limit.*300,002/,
    ],
    ['columns', () => `${CSV}${'1,'.repeat(LIMITS.columns)}\n`, /Line 8 .*columns/],
    [
      'unpacked size',
      () =>
        Buffer.concat([
          gzipSync(CSV),
          ...Array(60).fill(gzipSync(`${' '.repeat(9999)}\n`.repeat(100))),
        ]),
      /unpacks to over/,
    ],
  ])('hold the limit on %s', async (_name, make, message) => {
    await expect(load(make())).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringMatching(message),
    });
  });

  it('name a missing file, a folder, a lock and an unknown encoding', async () => {
    const pathOf = writeFiles({ 'folder/a.txt': '' });
    await expect(loadDataset({ file: pathOf('b.csv') }, { seed: 1 }, {})).rejects.toThrow(
      /b.csv does not exist/,
    );
    await expect(loadDataset({ file: pathOf('folder') }, { seed: 1 }, {})).rejects.toThrow(
      /is a folder/,
    );
    expect(accessError('a.csv', { code: 'EBUSY' }).message).toMatch(/locked by another program/);
    await expect(load(CSV, { encoding: 'klingon' })).rejects.toThrow(/--encoding/);
  });
});

describe('while a file is being read', () => {
  it.each([
    ['grows', (file) => appendFileSync(file, '1,1,1\n'), /changed while/],
    ['shrinks', (file) => truncateSync(file, 100), /changed while/],
    ['is deleted', (file) => rmSync(file, { force: true }), /deleted while/],
  ])('and it %s, there is an error and no data set', async (_name, disturb, message) => {
    const file = writeFiles({ 'ratings.csv': LARGE })('ratings.csv');
    const report = ({ fraction }) => fraction > 0 && disturb(file);
    await expect(loadDataset({ file }, { seed: 1 }, { report })).rejects.toThrow(message);
  });

  it.each(['Reading ratings.csv', 'Sorting ratings', 'Applying minimum counts'])(
    'a cancellation during "%s" ends it there',
    async (stage) => {
      const controller = new AbortController();
      const stages = [];
      const report = (progress) =>
        stages.push(progress.stage) && progress.stage === stage && controller.abort();
      await expect(
        load(LARGE, { minUserRatings: 2 }, { report, signal: controller.signal }),
      ).rejects.toMatchObject({ code: 'cancelled' });
      expect(stages.indexOf(stage)).toBe(stages.length - 1);
    },
  );
});
