import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../../src/data/loadDataset';
import { describeDataset } from '../../../src/data/statistics';
import { codes, CSV, finding, lines, load, loadFiles, times } from './support';

const withValues = (values, column = 'rating') =>
  load(
    lines(
      `user,item,${column}`,
      values.map((value, row) => `${row % 3},${row},${value}`),
    ),
  );

describe('describeDataset', () => {
  it('gives figures that can be checked by hand, for the training file alone', async () => {
    const movies = lines(
      'id,title,genres',
      '201,A,Film|War',
      '202,B,Film|War',
      '203,C,Film|Noir',
      '9,D,Noir',
    );
    const files = {
      'ratings.csv': `${CSV}13,201,1\n`,
      'movies.csv': movies,
      'test.csv': '77,88,5',
    };
    const report = describeDataset(await loadFiles(files, { testFile: 'test.csv' }));
    expect(report).toMatchObject({
      ratings: 7,
      users: 3,
      items: 3,
      sparsity: 1 - 7 / 9,
      min: 1,
      q1: 1.75,
      median: 3.5,
      q3: 4,
      max: 5,
      mean: 3,
      stddev: expect.closeTo(Math.sqrt(14.5 / 6), 9),
      ratingsPerUser: {
        summary: { min: 2, max: 3 },
        histogram: [
          { from: 2, to: 2, count: 2 },
          { from: 3, to: 3, count: 1 },
        ],
      },
      categories: [
        { category: 'War', items: 2 },
        { category: 'Noir', items: 1 },
      ],
    });
    expect(report.mostRated[0]).toEqual({ item: '201', count: 3, title: 'A', mean: 2 });
    expect(report.preview[1]).toEqual(['11', '202', '3.5']);
  });

  it.each([
    ['tenths', times(300, (row) => (row % 47) / 10)],
    ['negative values', times(300, (row) => row / 15 - 10)],
    ['a long tail', times(300, (row) => Math.ceil(1e6 / (row + 1) ** 2))],
    ['one value', [3.7, 3.7]],
  ])('puts each of %s in its own bin', async (_name, values) => {
    const { ratingHistogram: bins } = describeDataset(
      await withValues(values.map((value) => value.toFixed(2))),
    );
    const holds =
      ({ from, to }, at) =>
      (value) =>
        value >= from && (value < to || (value === to && at === bins.length - 1));
    expect(bins.length).toBeLessThan(30);
    expect(bins.map(({ count }) => count)).toEqual(
      bins.map(
        (bin, at) => values.map((value) => Number(value.toFixed(2))).filter(holds(bin, at)).length,
      ),
    );
    expect(bins.reduce((sum, { count }) => sum + count, 0)).toBe(values.length);
  });

  it('finds nothing amiss in the bundled sample, and knows its catalogue for one', async () => {
    const file = fileURLToPath(new URL('../../../media/sample/ratings.csv', import.meta.url));
    const report = describeDataset(await loadDataset({ file }, { seed: 1 }, {}));
    expect(report).toMatchObject({
      users: 600,
      items: 150,
      findings: [],
      reading: { catalogue: { matchedItems: 150 } },
    });
    const books = { file: report.reading.catalogue.file };
    await expect(loadDataset(books, { seed: 1 }, {})).rejects.toThrow(/looks like a catalogue/);
  });
});

describe('findings about values', () => {
  const scale = (from, to) => times(100, (row) => from + (row % (to - from + 1)));

  it.each([
    [[...scale(1, 10), -1], [-1]],
    [[...scale(-10, 10), 99], [99]],
    [[...scale(1, 5), 999], [999]],
    [[...scale(1, 10), ...times(150, () => 0)], [0]],
    [scale(0, 10), undefined],
    [scale(-1, 1), undefined],
    [scale(-2, 2), undefined],
    [scale(0, 99), undefined],
    [[0, 0, 0, 0, 1], undefined],
  ])('flag a code for "unrated", and no end of a scale (%#)', async (values, dropValues) => {
    expect(finding(await withValues(values), 'unrated-code')?.action.patch.data.dropValues).toEqual(
      dropValues,
    );
  });

  it('flag constant ratings, counts below one, and users with a single rating', async () => {
    expect(codes(await withValues(times(9, () => 1)))).toEqual(['constant-ratings']);
    expect(codes(await withValues([-2, 3, 1, 1, 2, 2], 'quantity'))).toEqual([
      'counts-recognised',
      'non-positive-counts',
    ]);
    expect(codes(await withValues([1, 2, 3, 4]))).toEqual(['single-rating-users']);
  });
});
