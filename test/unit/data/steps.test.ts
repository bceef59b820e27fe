import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { drawKey, hashIds, pairDraw, SALT } from '../../../src/core/pairHash';
import { parseWhere } from '../../../src/data/filters/where';
import { setting } from '../../../src/protocol/mentions';
import { CSV, finding, lines, load, loadFiles, RATINGS, times, triples } from './support';

const MERGES = {
  latest: (rows) => rows.toSorted((a, b) => a.time - b.time).at(-1).value,
  first: (rows) => rows.toSorted((a, b) => a.time - b.time)[0].value,
  sum: (rows) => rows.reduce((sum, { value }) => sum + value, 0),
  mean: (rows) => MERGES.sum(rows) / rows.length,
  max: (rows) => Math.max(...rows.map(({ value }) => value)),
};

/** The documented steps, on an array of objects. */
function plainSteps(rows, spec, seed) {
  const draw = ({ user, item }) => pairDraw(...hashIds([user, item]), drawKey(seed, SALT.sample));
  const kept = rows.filter(
    (row) => !spec.dropValues.includes(row.value) && draw(row) < spec.sample,
  );
  let pairs = [...new Set(kept.map(({ user, item }) => `${user} ${item}`))].map((key) => {
    const [user, item] = key.split(' ');
    return [
      user,
      item,
      Math.fround(
        MERGES[spec.duplicates](kept.filter((row) => row.user === user && row.item === item)),
      ),
    ];
  });
  if (spec.binarize !== undefined) {
    pairs = pairs.filter((pair) => pair[2] >= spec.binarize).map(([user, item]) => [user, item, 1]);
  }
  for (let size; size !== pairs.length;) {
    size = pairs.length;
    const count = (pair, side) => pairs.filter((other) => other[side] === pair[side]).length;
    pairs = pairs.filter(
      (pair) => count(pair, 0) >= spec.minUserRatings && count(pair, 1) >= spec.minItemRatings,
    );
  }
  return pairs;
}

describe('the steps from rows to a matrix', () => {
  it('agree with a plain implementation', async () => {
    const id = fc.constantFrom('1', '2', '3', '03', '40', 'x', 'é', '12345678901');
    const row = fc.record({
      user: id,
      item: id,
      value: fc.constantFrom(1, 2.5, 4, 5),
      time: fc.nat(3),
    });
    const settings = fc.record({
      duplicates: fc.constantFrom(...Object.keys(MERGES)),
      dropValues: fc.constantFrom([], [2.5]),
      sample: fc.constantFrom(1, 0.7),
      binarize: fc.constantFrom(undefined, 4),
      minUserRatings: fc.integer({ min: 1, max: 3 }),
      minItemRatings: fc.integer({ min: 1, max: 3 }),
    });
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 1, maxLength: 80, size: 'max' }),
      settings,
      fc.nat(),
      async (rows, spec, seed) => {
        const text = lines(
          'user,item,rating,time',
          rows.map(({ user, item, value, time }) => [user, item, value, time].join()),
        );
        const expected = plainSteps(rows, spec, seed);
        const loading = load(text, { ...spec, seed });
        if (expected.length === 0)
          return void (await expect(loading).rejects.toThrow(/no ratings left/));
        const dataset = await loading;
        expect(triples(dataset).sort()).toEqual(expected.sort());
        expect(dataset.userIds.toSorted()).toEqual(
          [...new Set(expected.map(([user]) => user))].sort(),
        );
        expect(dataset.itemIds.toSorted()).toEqual(
          [...new Set(expected.map(([, item]) => item))].sort(),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 120 });
  });

  it('sort a large shuffled file, each rating with its own time', async () => {
    const rows = times(80_000, (row) => [
      (row * 7919) % 30_011,
      (row * 104_729) % 50_021,
      1 + (row % 5),
      1e9 + row,
    ]);
    const dataset = await load(lines('user,item,rating,time', rows.map(String)));
    const read = triples(dataset).map(
      (triple, entry) => `${triple},${dataset.events.times[entry]}`,
    );
    expect(read.sort().join('\n') === rows.map(String).sort().join('\n')).toBe(true);
    const { offsets, columns } = dataset.ratings;
    const starts = new Set(offsets);
    expect(columns.every((item, entry) => starts.has(entry) || item > columns[entry - 1])).toBe(
      true,
    );
  });

  it('give indices by first appearance', async () => {
    const dataset = await load(lines('user,item,rating', 'x,9,', 'b,7,1', 'a,9,2', 'b,3,4'));
    expect([dataset.userIds, dataset.itemIds]).toEqual([
      ['b', 'a'],
      ['7', '9', '3'],
    ]);
  });

  it.each([
    ['rating,time', ['5,20', '2,10', '3,'], 5],
    ['rating', ['5', '2'], 2],
    ['plays', ['5', '2'], 7],
    ['time', ['5', '2'], 1],
  ])('merge by default as suits the columns %s', async (names, cells, value) => {
    const dataset = await load(
      lines(
        `user,item,${names}`,
        cells.map((cell) => `1,1,${cell}`),
      ),
    );
    expect([triples(dataset), dataset.mergedDuplicates]).toEqual([
      [['1', '1', value]],
      cells.length - 1,
    ]);
  });

  it('count repeated interactions on request', async () => {
    const text = lines('user,item', '1,1', '1,1', '1,2');
    const dataset = await load(
      text,
      finding(await load(text), 'merged-duplicates').action.patch.data,
    );
    expect([[...dataset.ratings.values], dataset.reading.feedback]).toEqual([[2, 1], 'counts']);
  });

  it('binarize from a threshold that float32 cannot hold, and say what was left out', async () => {
    const dataset = await load(lines('user,item,rating', '1,1,3.1', '1,2,3'), { binarize: 3.1 });
    expect([triples(dataset), dataset.reading.feedback]).toEqual([[['1', '1', 1]], 'interactions']);
    expect(finding(dataset, 'filtered-rows').message).toBe(
      `Left out 1 row by ${setting('data.binarize')}.`,
    );
  });
});

describe('where', () => {
  const text = lines(
    'user,item,stars,date,Shop Name',
    '7,a,1,2020-01-01,North End',
    '07,b,3,2021-06-01,South',
    '8,c,5,2022-01-01,north',
  );

  it.each([
    ['stars >= 3', 'bc'],
    ['rating<3', 'a'],
    ['stars = 3.0', 'b'],
    ['user = 7', 'a'],
    ['user != 7', 'bc'],
    ['date > 2021-01-01', 'bc'],
    ['shop name = NORTH', 'c'],
    ['"Shop Name" contains \'north\'', 'ac'],
    ['shop_name not contains th e', 'bc'],
  ])('%s', async (expression, items) => {
    expect((await load(text, { where: [expression] })).itemIds.join('')).toBe(items);
  });

  it.each([
    ['stars', /is not a filter/],
    ['stars => 3', /is not a filter/],
    ['stars > many', /needs a number or a date/],
    ['city = Oslo', /no column "city".*--items/],
    ['stars > 5', /no ratings left.*3 rows by --where/],
  ])('refuses %s', async (expression, message) => {
    await expect(load(text, { where: [expression] })).rejects.toThrow(message);
  });

  it('is parsed to plain data', () => {
    expect(parseWhere('title CONTAINS a = b')).toEqual({
      field: 'title',
      operator: 'contains',
      value: 'a = b',
    });
    expect(parseWhere('a.b <> ""')).toEqual({ field: 'a.b', operator: '!=', value: '' });
  });
});

describe('a test file', () => {
  const withTest = (test, spec = {}) =>
    loadFiles({ 'train.csv': CSV, 'test.csv': test }, { testFile: 'test.csv', ...spec });

  it('adds its new ids at the end', async () => {
    const dataset = await withTest(
      lines('rating;item;user', '2;203;11', '3;201;11', '1;999;99', '5;203;11'),
    );
    expect(triples(dataset)).toEqual(RATINGS);
    expect(triples(dataset, dataset.testRatings)).toEqual([
      ['11', '201', 3],
      ['11', '203', 5],
      ['99', '999', 1],
    ]);
    expect(dataset.ratings).toMatchObject({ rowCount: 4, columnCount: 4 });
    expect(dataset.sources).toHaveLength(2);
  });

  it('is filtered by field, but not sampled or held to minimums, and changes no training row', async () => {
    const spec = { where: ['rating > 1'], minUserRatings: 2, sample: 0.999 };
    const dataset = await withTest(lines('12,202,4', '12,204,1', '14,201,3'), spec);
    expect(triples(dataset)).toEqual(triples(await load(CSV, spec)));
    expect(triples(dataset, dataset.testRatings)).toEqual([
      ['12', '202', 4],
      ['14', '201', 3],
    ]);
  });

  it('is refused when it has no ratings of its own', async () => {
    await expect(withTest(lines('user,item', '1,2'))).rejects.toThrow(/no rating column/);
  });
});
