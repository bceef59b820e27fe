// A column that was computed from the ratings is left out, and one that only knows the items is not.
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { finding, lines, loadFiles, times } from './support';

const DAY = 86_400;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dateOf = (time) => new Date(1000 * time).toISOString().slice(0, 10);

/** Each item has a quality, an appeal and a date of release, which its ratings follow. */
function shop(seed, { users = 200, count = 150, density = 0.08 } = {}) {
  const random = new Random(seed);
  const moods = times(users, () => 0.4 * random.normal());
  return times(count, (at) => {
    const item = { id: `i${at}`, quality: 0.7 * random.normal(), appeal: 0.7 * random.normal() };
    const released = 1.6e9 + 300 * DAY * random.uniform();
    const rows = moods.flatMap((mood, user) => {
      if (user !== at % users && random.uniform() > density * Math.exp(item.appeal)) return [];
      const stars = Math.round(3.3 + item.quality + mood + 0.8 * random.normal());
      const time = Math.round(released + 100 * DAY * random.uniform() ** 3);
      return { user: `u${user}`, value: Math.min(5, Math.max(1, stars)), time };
    });
    const values = rows.map(({ value }) => value);
    const n = rows.length;
    return { ...item, released, rows, values, n, mean: sum(values) / n, luck: random.uniform() };
  });
}

const ratingsOf = (items, keep = (at) => at >= 0, header = 'user,item,rating,time') =>
  lines(
    header,
    items
      .flatMap(({ id, rows }) =>
        rows.map(({ user, value, time }) => [user, id, value, time].join()),
      )
      .filter((_, at) => keep(at)),
  );

const tableOf = (items, columns, idColumn = 'item') =>
  lines(
    [idColumn, 'title', ...Object.keys(columns)].join(),
    items.map((item) => [item.id, item.id, ...Object.values(columns).map((of) => of(item))].join()),
  );

const load = (items, columns, spec?) =>
  loadFiles({ 'ratings.csv': ratingsOf(items), 'items.csv': tableOf(items, columns) }, spec);

const fatesOf = ({ featureReports }) =>
  Object.fromEntries(featureReports.slice(2).map(({ name, leftOut }) => [name, leftOut]));

const ITEMS = shop(1);

describe('under a name that says nothing', () => {
  it.each([
    ['a mean', ({ mean }) => mean, 'mean'],
    ['a mean in half stars', ({ mean }) => Math.round(2 * mean) / 2, 'mean'],
    ['a mean in words', ({ mean }) => `${mean.toFixed(1)} out of 5 stars`, 'mean'],
    ['a weighted mean', ({ mean, n }) => (n * mean + 20 * 3.3) / (n + 20), 'mean'],
    ['a share of likes', ({ values, n }) => values.filter((value) => value > 3).length / n, 'mean'],
    ['a count', ({ n }) => n, 'count'],
    ['the logarithm of a count', ({ n }) => Math.log(n), 'count'],
    [
      'a count of five stars',
      ({ values }) => values.filter((value) => value === 5).length,
      'count',
    ],
    ['a tier', ({ n }) => (n > 25 ? 'gold' : n > 12 ? 'silver' : 'bronze'), 'count'],
    [
      'a deviation',
      ({ values, mean, n }) => Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (n - 1)),
      'spread',
    ],
    ['the last date', ({ rows }) => dateOf(Math.max(...rows.map(({ time }) => time))), 'time'],
    ['the raters', ({ rows }) => rows.map(({ user }) => user).join('|'), 'list'],
  ])('%s is found out', async (_, x, leak) => {
    const dataset = await load(ITEMS, { x });
    expect(fatesOf(dataset)).toEqual({ x: `leak-by-${leak}` });
    expect(dataset.features.items).toEqual([]);
    expect(finding(dataset, 'feature-leak').message).toMatch(/"x".*would leak test rows/);
  });

  it('a mean that takes in the test file is found out', async () => {
    const files = {
      'train.csv': ratingsOf(ITEMS, (at) => at % 2 === 0),
      'test.csv': ratingsOf(ITEMS, (at) => at % 2 === 1),
      'items.csv': tableOf(ITEMS, { x: ({ mean }) => mean }),
    };
    expect(fatesOf(await loadFiles(files, { testFile: 'test.csv' }))).toEqual({
      x: 'leak-by-mean',
    });
  });

  it("a user's mean and count are found out", async () => {
    const columns = {
      x: ({ mean }) => mean.toFixed(2),
      y: ({ n }) => n,
      z: ({ quality }) => quality,
    };
    const dataset = await loadFiles({
      'ratings.csv': ratingsOf(ITEMS, undefined, 'item,user,rating,time'),
      'users.csv': tableOf(ITEMS, columns, 'user'),
    });
    expect(fatesOf(dataset)).toEqual({ x: 'leak-by-mean', y: 'leak-by-count', z: null });
  });
});

it('goes by the name where the ratings are a small part of those that were summed up', async () => {
  const columns = { stars: ({ mean }) => mean, review_count: ({ n }) => n };
  const fates = fatesOf(await load(ITEMS, columns, { sample: 0.15 }));
  expect(fates).toEqual({ stars: 'leak-by-name', review_count: 'leak-by-name' });
});

it.each([
  ['few items', { count: 25 }],
  ['sparse ratings', { density: 0.005 }],
  ['ordinary ratings', {}],
  ['dense ratings', { users: 60, count: 60, density: 3 }],
])('keeps honest columns, however telling, on %s', async (_, size) => {
  const columns = {
    critic_score: ({ quality }) => quality,
    advertising: ({ appeal }) => Math.exp(appeal),
    grade: ({ quality }) => (quality > 0 ? 'fine' : 'plain'),
    released: ({ released }) => dateOf(released),
    sales_price: ({ quality, luck }) => (20 + 5 * quality + luck).toFixed(2),
    rating: ({ luck }) => (luck < 0.5 ? 'PG' : 'R'),
    curators: ({ luck }) => `u${Math.floor(30 * luck)}|u${30 + Math.floor(20 * luck)}`,
  };
  for (let seed = 1; seed <= 5; seed++) {
    const dataset = await load(shop(seed, size), columns);
    expect(dataset.featureReports.filter(({ leak }) => leak)).toEqual([]);
    expect(dataset.featureReports).toHaveLength(9);
  }
});

it("keeps a hotel's own stars and a film's takings", async () => {
  const columns = { stars: ({ luck }) => Math.ceil(5 * luck), revenue: ({ luck }) => 1e6 * luck };
  expect(fatesOf(await load(ITEMS, columns))).toEqual({ stars: null, revenue: null });
});

it('uses a leak when told to, with a warning, and keeps it as a field either way', async () => {
  const columns = { x: ({ mean }) => mean };
  const kept = await load(ITEMS, columns, { keepFeatures: ['x'] });
  expect(kept.features.items).toMatchObject([{ name: 'x' }]);
  expect(finding(kept, 'feature-leak-kept')).toMatchObject({
    severity: 'warning',
    action: { patch: { data: { skipFeatures: ['item.x'] } } },
  });
  expect((await load(ITEMS, columns)).catalogue.fields).toMatchObject([
    { name: 'title' },
    { name: 'x' },
  ]);
});
