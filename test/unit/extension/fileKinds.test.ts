import { describe, expect, it } from 'vitest';
import manifest from '../../../package.json';
import {
  DATA_EXTENSIONS,
  isDataFile,
  NOT_DATA,
  tableOf,
  withoutEnding,
} from '../../../src/extension/fileKinds';

describe('file kinds', () => {
  it.each([
    'ratings.csv',
    'RATINGS.CSV',
    'u.data',
    'reviews.json.gz',
    'review.json',
    'r.txt',
    'a.xlsx',
    'a.zip',
  ])('take %s for data', (name) => expect(isDataFile(name)).toBe(true));

  it.each([
    'package.json',
    'tsconfig.base.json',
    'a.reclab.json',
    'README.txt',
    'a.tar.gz',
    'csv',
    '~$a.xlsx',
  ])('do not take %s for data', (name) => expect(isDataFile(name)).toBe(false));

  it("are the same in the Explorer's menu", () => {
    for (const { when } of manifest.contributes.menus['explorer/context'].slice(0, 4)) {
      expect(when).toContain(`(${DATA_EXTENSIONS.join('|')})`);
      expect(when).toContain(String(NOT_DATA));
    }
  });

  it.each([
    ['/d/out/part-00000-ab.snappy.parquet', '/d/out'],
    ['C:\\d\\out\\year=2024\\month=1\\0.parquet', 'C:\\d\\out'],
    ['/d/ratings-2024.parquet', '/d/ratings-2024.parquet'],
  ])('offer %s as %s', (path, table) => expect(tableOf(path)).toBe(table));

  it.each([
    ['ratings.csv', 'ratings'],
    ['ratings.2024.csv.gz', 'ratings.2024'],
    ['best.reclab.json', 'best'],
    ['bestModel', 'bestModel'],
    ['.ratings', '.ratings'],
  ])('shorten %s to %s', (name, stem) => expect(withoutEnding(name)).toBe(stem));
});
