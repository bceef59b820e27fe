import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/shared';
import { codesOf, genreOf, modelOf, startEngine, writeRows, writeTastes } from '../support/tastes';

async function trained(changes = {}) {
  const [api, data] = [startEngine(), writeTastes()];
  return {
    api,
    ...data,
    model: modelOf(await api.train({ experiment: { data: { file: data.file }, ...changes } })),
  };
}

function ratingsOnly(header, rows) {
  return {
    kind: 'data',
    data: { file: writeRows(temporaryFolder(), 'ratings.csv', header, rows) },
  };
}

it('filters lists by category and rating count, and explains a short one', async () => {
  const { api, model } = await trained();
  const { recommendations, findings, categoryMix } = await api.profile({
    model,
    person: { userId: 'u0' },
    count: 50,
    category: 'romance',
    minRatings: 25,
  });
  expect(recommendations.length).toBeGreaterThan(0);
  for (const item of recommendations)
    expect(item.categories[0] === 'Romance' && item.ratingCount >= 25).toBe(true);
  expect(findings).toMatchObject([{ code: 'short-list' }]);
  expect(categoryMix[0]).toMatchObject({ category: 'Romance', recommended: 1 });
});

it('includes seen items only when asked, and unrated ones only in content models', async () => {
  const countOf = async (algorithm, includeSeen) => {
    const { api, model, rows } = await trained({ algorithm });
    const { recommendations } = await api.profile({
      model,
      person: { userId: 'u0' },
      count: 100,
      includeSeen,
    });
    return (
      recommendations.length + (includeSeen ? 0 : rows.filter(([user]) => user === 'u0').length)
    );
  };
  expect([
    await countOf('als', false),
    await countOf('als', true),
    await countOf('content', true),
  ]).toEqual([60, 60, 63]);
});

it('lists users for all items as it does for one', async () => {
  const { api, model, folder } = await trained();
  const path = join(folder, 'lists.json');
  expect((await api.exportRecommendations({ model, for: 'items', count: 3, path })).rows).toBe(180);
  const exported = JSON.parse(readFileSync(path, 'utf8')).filter(({ item }) => item === 'i7');
  expect(exported.map(({ user }) => user)).toEqual(
    (await api.bestUsers({ model, itemId: 'i7', count: 3 })).map(({ user }) => user),
  );
  expect(exported[0].title).toBe('Story 7');
});

it('gives no prediction for a stranger when the model drops cold rows', async () => {
  const { api, model } = await trained({ preset: 'spark' });
  expect(await api.predict({ model, userId: 'nobody', itemId: 'i1' })).toMatchObject({
    prediction: null,
    fallback: expect.stringMatching(/nobody/),
  });
  await expect(api.profile({ model, person: { userId: 'nobody' }, count: 3 })).rejects.toThrow(
    /coldStartStrategy/,
  );
});

it('finds items and users of the same taste by their factors', async () => {
  const { api, model } = await trained();
  const items = await api.similarItems({ model, itemId: 'i4', count: 5, by: 'factors' });
  const users = await api.similarUsers({ model, userId: 'u5', count: 5, by: 'factors' });
  expect(items.neighbours.map(({ item }) => genreOf(item))).toEqual([1, 1, 1, 1, 1]);
  expect(users.neighbours.map(({ user }) => genreOf(user))).toEqual([2, 2, 2, 2, 2]);
});

it('gives an all-zero vector similarity 0, and warns of few co-ratings', async () => {
  const model = ratingsOnly('user,item,rating', [
    'a,x,3',
    'a,y,4',
    'a,z,0',
    'b,x,4',
    'b,y,3',
    'b,z,0',
    'c,w,5',
    'c,x,1',
  ]);
  const found = await startEngine().similarItems({ model, itemId: 'x', count: 5 });
  expect(found.neighbours).toMatchObject([
    { item: 'y', score: 24 / 25, coRatings: 2 },
    { item: 'z', score: 0 },
  ]);
  expect(codesOf(found)).toEqual(['short-list', 'few-co-ratings']);
});

it('compares whole vectors for interactions', async () => {
  const model = ratingsOnly('user,item', ['a,x', 'b,x', 'c,x', 'd,x', 'a,y']);
  expect(
    (await startEngine().similarItems({ model, itemId: 'x', count: 1 })).neighbours[0].score,
  ).toBe(0.5);
});

it('searches titles in any case, word order and accents, exact ids first', async () => {
  const rows = [
    'a,1,4,Amélie',
    'a,2,3,"Matrix, The"',
    'b,2,3,"Matrix, The"',
    'b,3,5,1 Day',
    'c,3,5,1 Day',
    'c,__proto__,2,Odd',
  ];
  const [api, model] = [startEngine(), ratingsOnly('user,item,rating,title', rows)];
  const find = async (query) =>
    (await api.searchItems({ model, query, count: 5 })).map(({ item }) => item);
  expect([
    await find('AMELIE'),
    await find('the matrix'),
    await find('1'),
    await find('__proto__'),
  ]).toEqual([['1'], ['2'], ['1', '3'], ['__proto__']]);
  await expect(api.similarItems({ model, itemId: 'constructor', count: 1 })).rejects.toThrow(
    /no item "constructor"/,
  );
});

it('names no best users for an item that the model has no grounds on', async () => {
  const { api, model } = await trained({ algorithm: 'ease', params: { maxItems: 5 } });
  expect(await api.bestUsers({ model, itemId: 'i59', count: 3 })).toEqual([]);
  await expect(api.bestUsers({ model, itemId: 'nothing', count: 3 })).rejects.toThrow(
    /cannot tell who/,
  );
});

it('falls back, and says so, for a user whose implicit feedback is all dislikes', async () => {
  const [api, { rows, folder }] = [startEngine(), writeTastes({ counts: true })];
  const file = writeRows(folder, 'plays.csv', 'userId,movieId,plays,timestamp', [
    ...rows,
    ['sour', 'i1', -1, 1.5e9],
  ]);
  const run = await api.train({ experiment: { data: { file }, params: { implicitPrefs: true } } });
  const found = await api.profile({ model: modelOf(run), person: { userId: 'sour' }, count: 3 });
  expect(codesOf(found)).toEqual(['unknown-user']);
  expect(found.recommendations[0].score).toBeGreaterThan(10);
});
