import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../../src/data/loadDataset';
import { sparkCaveats } from '../../../src/engine/onSpark/objective';
import { metricsByChance, rankingMetrics } from '../../../src/evaluation/metrics/rankingMetrics';
import { Setup } from '../../../src/evaluation/setup';
import { followingFirst } from '../../../src/models/blend/ranker';
import { parseExperiment } from '../../../src/protocol/experiment';
import { useCompute } from '../support/matrices';
import { NEW_ITEMS, NEW_USERS, writeNewcomers } from '../support/newcomers';
import { codesOf, genreOf, modelOf, startEngine, writeRows } from '../support/tastes';

const compute = useCompute();
const PAGE = { offset: 0, limit: 1000 };
const suitedShare = (rows) =>
  rows.filter(({ user, item }) => genreOf(user) === genreOf(item)).length / rows.length;

describe.each([
  ['choices', false],
  ['ratings', true],
])('the best model of %s', (_, stars) => {
  it('serves new users and new items, also from its file', async () => {
    const [api, { file, folder }] = [startEngine(), writeNewcomers({ stars })];
    const run = await api.auto({ experiment: { data: { file }, goal: 'lists', effort: 'quick' } });
    expect(codesOf(run.report)).toEqual(
      expect.arrayContaining(['items-hidden', 'new-items-left-out']),
    );
    const model = { kind: 'file', path: join(folder, 'best.recmodel') };
    await api.saveModel({ model: modelOf(run), path: model.path });

    const { rows } = await api.recommend({ model, for: 'users', count: 20, ...PAGE });
    const forNewUsers = rows.filter(({ user }) => NEW_USERS.includes(user));
    expect(forNewUsers).toHaveLength(20 * NEW_USERS.length);
    expect(suitedShare(forNewUsers)).toBe(1);
    const ofNewItems = rows.filter(({ item }) => NEW_ITEMS.includes(item));
    expect(ofNewItems.length).toBeGreaterThan(100);
    expect(suitedShare(ofNewItems)).toBeGreaterThan(0.95);

    const person = { userId: NEW_USERS[1] };
    const { recommendations, findings } = await api.profile({ model, person, count: 5 });
    expect(findings).toEqual([]);
    expect(recommendations.map(({ item }) => item)).toEqual(
      forNewUsers
        .filter(({ user }) => user === person.userId)
        .slice(0, 5)
        .map(({ item }) => item),
    );
    const { terms } = await api.explain({ model, person, itemId: recommendations[0].item });
    expect(terms.map(({ label }) => label).join()).toMatch(/these attributes/);

    const likely = await api.recommend({ model, for: 'items', ids: NEW_ITEMS, count: 5, ...PAGE });
    expect(likely.findings).toEqual([]);
    expect(likely.rows).toHaveLength(5 * NEW_ITEMS.length);
    expect(suitedShare(likely.rows)).toBe(1);
    const similar = await api.similarItems({ model, itemId: NEW_ITEMS[2], count: 10 });
    expect(similar.neighbours.map(({ item }) => genreOf(item))).toEqual(Array(10).fill(2));
  });
});

it("makes a new user's list follow their attributes, and nothing else", async () => {
  const [api, { file, folder }] = [startEngine(), writeNewcomers()];
  for (const [club, flavour] of [
    ['rowing', 1],
    ['choir', 2],
  ]) {
    const known = Array.from({ length: 240 }, (_, at) => [
      `u${at}`,
      ['chess', 'rowing', 'choir'][at % 3],
    ]);
    const users = writeRows(folder, `${club}.csv`, 'user,club', [...known, ['ann', club]]);
    const run = await api.train({ experiment: { data: { file, users }, algorithm: 'attributes' } });
    const { recommendations } = await api.profile({
      model: modelOf(run),
      person: { userId: 'ann' },
      count: 10,
    });
    expect(recommendations.map(({ item }) => genreOf(item))).toEqual(Array(10).fill(flavour));
  }
});

it("keeps a model's own lists where it is only joined by those for newcomers", async () => {
  const [api, { file }] = [startEngine(), writeNewcomers()];
  const walk = {
    algorithm: 'random-walk',
    params: { historyDamping: 0.5, activityDamping: 0.5, popularityDamping: 0.2 },
  };
  const content = { algorithm: 'content', params: { contentMethod: 'similarity', newOnly: true } };
  const members = [walk, content, { algorithm: 'attributes', params: {} }];
  const joined = {
    algorithm: 'blend',
    params: { members, ranker: followingFirst(members, false) },
  };
  const ids = Array.from({ length: 40 }, (_, user) => `u${user}`);
  const [own, blended] = await Promise.all(
    [walk, joined].map(async (choice) => {
      const model = modelOf(
        await api.train({ experiment: { data: { file }, split: { method: 'none' }, ...choice } }),
      );
      const { rows } = await api.recommend({ model, for: 'users', ids, count: 10, ...PAGE });
      return { model, items: rows.map(({ item }) => item) };
    }),
  );
  expect(blended.items).toEqual(own.items);
  const likely = await api.recommend({
    model: blended.model,
    for: 'items',
    ids: NEW_ITEMS,
    count: 5,
    ...PAGE,
  });
  expect(suitedShare(likely.rows)).toBe(1);
});

it('finds items like a new one with no model, by every column', async () => {
  const [api, { file }] = [startEngine(), writeNewcomers()];
  const found = await api.similarItems({
    model: { kind: 'data', data: { file } },
    itemId: NEW_ITEMS[0],
    count: 10,
  });
  expect(found).toMatchObject({ by: 'features', findings: [{ code: 'new-item' }] });
  expect(found.neighbours.map(({ item }) => genreOf(item))).toEqual(Array(10).fill(0));
  const bare = { kind: 'data', data: { file, items: 'none' } };
  await expect(
    api.similarItems({ model: bare, itemId: 'i1', count: 1, by: 'features' }),
  ).rejects.toThrow(/no features of items/);
});

describe.each([
  ['new-items', 'columns', 'content', 'chance'],
  ['new-users', 'rows', 'attributes', 'popular'],
])('the split %s', (method, side, algorithm, baseline) => {
  const experimentOn = (file, changes = {}) => ({ data: { file }, split: { method }, ...changes });
  function idsIn(matrix, { userIds, itemIds }) {
    if (side === 'columns') return new Set(Array.from(matrix.columns, (item) => itemIds[item]));
    return new Set(userIds.filter((_, user) => matrix.offsets[user + 1] > matrix.offsets[user]));
  }

  it('holds out whole ones, for the test and for validation', async () => {
    const { file, rows } = writeNewcomers();
    const source = await loadDataset({ file }, { seed: 1 }, {});
    const setup = new Setup(source, parseExperiment(experimentOn(file)), compute);
    const outer = await setup.splits.folds[0]();
    const inner = await setup.searchOn(outer.train, 'ndcg').holdoutAt(0);
    expect(outer.train.ratings.values.length + outer.test.values.length).toBe(rows.length);
    for (const { train, test } of [outer, inner]) {
      const [kept, held] = [idsIn(train.ratings, train), idsIn(test, train)];
      expect([...held].filter((id) => kept.has(id))).toEqual([]);
      expect(held.size / (held.size + kept.size)).toBeCloseTo(0.2, 0.7);
    }
  });

  it('tells a model that uses the features from one that does not', async () => {
    const [api, { file }] = [startEngine(), writeNewcomers()];
    const reportOf = async (changes) =>
      (await api.train({ experiment: experimentOn(file, changes) })).report;
    const report = await reportOf({ algorithm });
    expect(Object.keys(report.baselines)).toEqual([baseline]);
    expect(report.coldRows).toBe(report.testRows);
    expect(report.metrics.ndcg).toBeGreaterThan(1.7 * report.baselines[baseline].ndcg);
    const blind = await reportOf({ algorithm: 'ease' });
    expect(codesOf(blind)).toContain('blind-to-newcomers');
    expect(blind.metrics.ndcg).toBeLessThanOrEqual(report.baselines[baseline].ndcg);
  });

  it('lets the search choose for newcomers, or score its choice for everyone on them', async () => {
    const [api, { file }] = [startEngine(), writeNewcomers()];
    const { report } = await api.auto({ experiment: experimentOn(file, { effort: 'quick' }) });
    expect(report).toMatchObject({ algorithm, split: { validation: method } });
    expect(codesOf(report)).toContain('chosen-for-newcomers');
    const split = { method, validation: 'random' };
    const general = await api.auto({ experiment: experimentOn(file, { effort: 'quick', split }) });
    expect(general.report.algorithm).toBe('blend');
    expect(general.report.metrics.ndcg).toBeCloseTo(report.metrics.ndcg, 1);
  });

  it('is refused on Spark', () => {
    const experiment = parseExperiment(experimentOn('a.csv', { backend: 'spark' }));
    expect(() => sparkCaveats(experiment)).toThrow(/knows nothing of new items or users/);
  });
});

it('judges new items by titles and categories alone, as the first release did, when asked to', async () => {
  const [api, { file }] = [startEngine(), writeNewcomers()];
  for (const algorithm of ['content', 'hybrid']) {
    const ndcgWith = async (allColumns) => {
      const experiment = {
        data: { file },
        split: { method: 'new-items' },
        algorithm,
        params: { allColumns },
      };
      return (await api.train({ experiment })).report.metrics.ndcg;
    };
    expect(await ndcgWith(true)).toBeGreaterThan(1.5 * (await ndcgWith(false)));
  }
});

it('scores chance as the mean over every order', () => {
  const ordersOf = (rest) =>
    rest.length === 0
      ? [[]]
      : rest.flatMap((first, at) =>
          ordersOf(rest.toSpliced(at, 1)).map((tail) => [first, ...tail]),
        );
  for (const [items, relevant, k] of [
    [5, 2, 3],
    [4, 4, 2],
    [3, 1, 10],
    [1, 1, 1],
  ]) {
    const all = ordersOf(Array.from({ length: items }, (_, at) => at < relevant)).map((hits) =>
      rankingMetrics(hits.slice(0, k), relevant, k),
    );
    for (const [name, value] of Object.entries(metricsByChance(items, relevant, k)))
      expect(value, name).toBeCloseTo(
        all.reduce((sum, own) => sum + own[name], 0) / all.length,
        10,
      );
  }
});
