import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Cache } from '../../../src/core/cache';
import { checkMemory } from '../../../src/models/estimate';
import { withDefaults } from '../../../src/protocol/algorithms';
import { temporaryFolder } from '../support/shared';
import { codesOf, modelOf, startEngine, writeTastes } from '../support/tastes';

const ask = (api, run) => api.profile({ model: modelOf(run), person: { userId: 'u1' }, count: 5 });

it('parses a file once, and again when it changes', async () => {
  const [api, { file }] = [startEngine(), writeTastes()];
  const stages = [];
  const describe = () =>
    api.describeData({ data: { file } }, { report: ({ stage }) => stages.push(stage) });
  const { ratings } = await describe();
  expect(stages.splice(0)).not.toEqual([]);
  await describe();
  expect(stages).toEqual([]);
  appendFileSync(file, 'newcomer,i1,5,1500000000\n');
  expect((await describe()).ratings).toBe(ratings + 1);
});

it('notices a catalogue that is put beside a file it has already read', async () => {
  const [api, { file, folder }] = [startEngine(), writeTastes()];
  rmSync(join(folder, 'movies.csv'));
  expect((await api.describeData({ data: { file } })).reading.catalogue).toBeNull();
  writeFileSync(
    join(folder, 'movies.csv'),
    'movieId,title\n' +
      Array.from({ length: 60 }, (_, item) => `i${item},Story ${item}\n`).join(''),
  );
  expect((await api.describeData({ data: { file } })).mostRated[0].title).toMatch(/^Story/);
});

it("rebuilds a run's very model in a new engine, until its data changes", async () => {
  const [historyFolder, { file }] = [temporaryFolder(), writeTastes()];
  const first = startEngine({ historyFolder });
  const run = await first.train({ experiment: { data: { file } } });
  expect(await ask(startEngine({ historyFolder }), run)).toEqual(await ask(first, run));
  expect(await first.listRuns()).toMatchObject([
    { id: run.id, dataStatus: 'same', hasModel: true },
  ]);

  appendFileSync(file, 'newcomer,i1,5,1500000000\n');
  expect(await first.listRuns()).toMatchObject([{ dataStatus: 'changed' }]);
  await expect(ask(startEngine({ historyFolder }), run)).rejects.toMatchObject({
    code: 'data-changed',
  });
  rmSync(file);
  expect(await first.listRuns()).toMatchObject([{ dataStatus: 'missing' }]);
  await first.deleteRun({ runId: run.id });
  expect(await first.listRuns()).toEqual([]);
});

it('keeps a result, and says so, when the history cannot be written', async () => {
  const { file } = writeTastes();
  const api = startEngine({ historyFolder: join(file, 'inside-a-file') });
  const run = await api.train({ experiment: { data: { file } } });
  expect(codesOf(run.report)).toContain('run-not-kept');
  expect((await ask(api, run)).recommendations).toHaveLength(5);
});

it('runs two jobs at once, and cancelling one leaves the other alone', async () => {
  const [api, data] = [startEngine(), { file: writeTastes().file }];
  const controller = new AbortController();
  const job = {
    signal: controller.signal,
    report: ({ stage, fraction }) => stage === 'Fitting' && fraction > 0 && controller.abort(),
  };
  const [cancelled, finished] = await Promise.allSettled([
    api.train({ experiment: { data, params: { maxIter: 10_000, regParam: 1 } } }, job),
    api.train({ experiment: { data } }),
  ]);
  expect(cancelled.reason).toMatchObject({ code: 'cancelled' });
  expect(finished.value.report.metrics).toEqual(
    (await api.train({ experiment: { data } })).report.metrics,
  );
});

it('refuses a fit that cannot be held, with the estimate and the ways out', () => {
  const description = withDefaults(
    { algorithm: 'als', params: { rank: 1024, regParam: 1 } },
    false,
  );
  const shape = { users: 500_000, items: 250_000, ratings: 800_000 };
  expect(() => checkMemory(description, shape, 64e9)).toThrow(/about 6\.2 GB.*rank.*sample.*Spark/);
  expect(() =>
    checkMemory({ ...description, params: { ...description.params, rank: 64 } }, shape, 64e9),
  ).not.toThrow();
});

it('evicts the least recently used from a full cache, but never the newest', async () => {
  const cache = new Cache(10, (bytes) => bytes);
  const kept = (key) => cache.use(key, {}, async (value) => value ?? 0);
  cache.set('a', 4);
  cache.set('b', 4);
  await kept('a');
  cache.set('c', 4);
  expect([await kept('b'), await kept('a')]).toEqual([0, 4]);
  cache.set('huge', 99);
  expect([await kept('huge'), await kept('a')]).toEqual([99, 0]);
});

it('marks a run whose data changed while it ran', async () => {
  const [api, { file }] = [startEngine(), writeTastes()];
  const report = ({ stage }) =>
    stage === 'Scoring' && appendFileSync(file, 'late,i1,5,1500000000\n');
  await api.train({ experiment: { data: { file } } }, { report });
  expect(await api.listRuns()).toMatchObject([{ dataStatus: 'changed' }]);
});

it('keeps a cached value when a call that used it fails', async () => {
  const cache = new Cache(10, () => 1);
  cache.set('a', 7);
  await expect(cache.use('a', {}, () => Promise.reject(new Error('Stopped')))).rejects.toThrow(
    'Stopped',
  );
  expect(await cache.use('a', {}, async (kept) => kept)).toBe(7);
});
