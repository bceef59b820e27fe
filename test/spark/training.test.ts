import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readParts } from '../../src/spark/parquetFolder';
import { describeWithShared, shared } from '../unit/support/shared';
import { startCluster } from './cluster';
import { expectSameExperiment, orders, spark, startEngine, tastes, writeFiles } from './support';

async function onBothBackEnds(api, experiment, access = spark) {
  const local = await api.train({ experiment: { ...experiment, preset: 'spark' } });
  const stages = [];
  const job = { report: ({ stage }) => stages.push(stage) };
  const request = { experiment: { ...experiment, backend: 'spark' }, spark: access };
  const run = await api.train(request, job);
  expectSameExperiment(run.report, local.report);
  return { local, run, stages };
}

describeWithShared('ml-latest-small-2018', () => {
  test('Spark scores the same rows as the local preset, within 0.005 RMSE', async () => {
    const data = { file: shared('data/ml-latest-small-2018/ratings.csv') };
    const { local, run, stages } = await onBothBackEnds(startEngine(), { data });
    expect(Math.abs(run.report.metrics.rmse - local.report.metrics.rmse)).toBeLessThan(0.005);
    run.report.differences.forEach(({ margin }, at) => {
      expect(margin).toBeCloseTo(local.report.differences[at].margin, 2);
    });
    expect(stages[0]).toMatch(/uses Spark's objective/);
    expect(run.report.findings[0].code).toBe('spark-objective');
  });
});

test('a search in time that counts repeats has the local folds and baselines', async () => {
  const experiment = {
    data: { file: writeFiles({ 'orders.csv': orders() })('orders.csv') },
    preset: 'spark',
    params: { rank: 2, maxIter: 4, implicitPrefs: true },
    split: { method: 'auto' },
    tuning: { grid: { alpha: [1] }, trainRatio: 0.8 },
    includeSeen: true,
    k: 5,
  };
  const api = startEngine();
  const { report: local } = await api.tune({ experiment });
  const { report } = await api.tune({ experiment: { ...experiment, backend: 'spark' }, spark });
  expectSameExperiment(report.winner, local.winner);
  expect(Object.keys(report.winner.baselines)).toEqual(['popular', 'trending', 'repeat']);
  expect(report.candidates[0].mean).toBeCloseTo(local.candidates[0].mean, 1);
  expect(report.winner.metrics.ndcg).toBeCloseTo(local.winner.metrics.ndcg, 1);
});

describe('a standalone master and two workers', () => {
  test('JSON Lines with text ids, a catalogue and a filter give the local result', async () => {
    const cityOf = (item) => (item % 4 === 0 ? 'Reno' : "St. John's");
    const at = writeFiles({
      'review.json': tastes().map(({ user, item, rating }) =>
        JSON.stringify({ user_id: `ü-${user}`, business_id: `0${item}_b`, stars: rating }),
      ),
      'business.json': Array.from({ length: 40 }, (_, item) =>
        JSON.stringify({
          business_id: `0${item}_b`,
          name: `Place ${item}`,
          city: cityOf(item),
          categories: 'Bars, Food',
        }),
      ),
    });
    const experiment = {
      data: { file: at('review.json'), where: ["city = st. john's"] },
      params: { rank: 2, maxIter: 8, scaling: 'min-max' },
    };
    const { master, workFolders } = await startCluster();
    const api = startEngine();
    const { local, run } = await onBothBackEnds(api, experiment, { ...spark, master });
    expect(run.report.data.items).toBe(30);
    expect(Math.abs(run.report.metrics.rmse - local.report.metrics.rmse)).toBeLessThan(0.005);

    for (const folder of workFolders) {
      const [application] = readdirSync(folder);
      const [executor] = readdirSync(join(folder, application));
      const log = readFileSync(join(folder, application, executor, 'stderr'), 'utf8');
      expect(log).toMatch(/Successfully registered with driver/);
    }

    const path = at('spark.recmodel');
    await api.saveModel({ model: { kind: 'run', runId: run.id }, path });
    const models = [
      { kind: 'file', path },
      { kind: 'run', runId: local.id },
    ];
    const ask = (method, question) =>
      Promise.all(models.map((model) => api[method]({ model, ...question })));
    const [ours, theirs] = await ask('profile', { person: { userId: 'ü-7' }, count: 40 });
    const byItem = (rows) => rows.toSorted((a, b) => a.item.localeCompare(b.item));
    expect(byItem(ours.favourites)).toEqual(byItem(theirs.favourites));
    expect(ours.favourites[0].title).toMatch(/^Place/);
    const [one, other] = await ask('predict', { userId: 'ü-7', itemId: '05_b' });
    expect(one.prediction).toBeCloseTo(other.prediction, 1);
  });
});

describe('a model that stays on the cluster', () => {
  test('implicit factors and top-N lists are left as Parquet', async () => {
    const rows = tastes().filter(({ rating }) => rating >= 3);
    const lines = rows.map(({ user, item, rating }) => `u${user},i${item},${rating * 2 - 5}`);
    const at = writeFiles({ 'plays.csv': ['user,item,plays', ...lines] });
    const { local, run } = await onBothBackEnds(startEngine(), {
      data: { file: at('plays.csv') },
      params: { rank: 2, maxIter: 5, implicitPrefs: true, logCounts: true },
      k: 3,
      spark: { outputDir: at('out'), numBlocks: 1, checkpointInterval: 4 },
    });
    expect(run.report.metrics.ndcg).toBeCloseTo(local.report.metrics.ndcg, 1);

    const folder = join(at('out'), readdirSync(at('out'))[0]);
    expect(run.report.findings[0].message).toContain(folder);
    const table = async (name, columns) => {
      const all = [];
      for await (const part of readParts(join(folder, name), columns, {})) all.push(...part);
      return all;
    };
    const users = new Map(await table('userFactors', ['user', 'features']));
    const items = await table('itemFactors', ['item', 'features']);
    const lists = await table('recommendations', ['user', 'rank', 'item']);
    expect(lists).toHaveLength(3 * users.size);
    const seen = new Set(rows.map(({ user, item }) => `u${user} i${item}`));
    for (const [user, rank, item] of lists) {
      const score = ([, [x, y]]) => x * users.get(user)[0] + y * users.get(user)[1];
      const unseen = items.filter(([id]) => !seen.has(`${user} ${id}`));
      expect(item).toBe(unseen.sort((a, b) => score(b) - score(a))[rank - 1][0]);
    }
  });
});
