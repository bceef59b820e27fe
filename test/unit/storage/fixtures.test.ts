// Files that users hold must open for ever. If a test here fails, mend the reader, not the fixture.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { createEngine } from '../../../src/engine/engine';
import { readModel } from '../../../src/storage/modelFile';
import { FIXTURES } from './samples';

describe('version 1', () => {
  const fixture = (...parts) => join(FIXTURES, 'version-1', ...parts);
  const { api, close } = createEngine({ historyFolder: fixture('runs') });
  afterAll(close);

  test('a model file has its ids, titles, histories and scores', async () => {
    const { userIds, itemIds, catalogue, ratings, report } = await readModel(
      fixture('als.recmodel'),
    );
    expect([userIds.length, itemIds.length, ratings.values.length]).toEqual([24, 10, 160]);
    expect(catalogue.titles[itemIds.indexOf('5')]).toBe('Thérèse Raquin');
    expect(catalogue.categories[itemIds.indexOf('007')]).toEqual(['Romance']);
    expect(report.metrics.rmse).toBeCloseTo(0.55602, 5);
  });

  const scoresWhenSaved = JSON.parse(readFileSync(fixture('scores.json'), 'utf8'));
  test.each(Object.entries(scoresWhenSaved))('a saved %s model scores %f', async (name, score) => {
    const model = { kind: 'file', path: fixture(`${name}.recmodel`) };
    const { rawScore } = await api.predict({ model, userId: 'ann', itemId: '007' });
    expect(rawScore).toBeCloseTo(score, 4);
  });

  test('an experiment file means the same, defaults included', async () => {
    expect(await api.readExperiment({ path: fixture('search.reclab.json') })).toEqual({
      version: 1,
      data: { file: fixture('data', 'ratings.csv'), items: 'none', where: ['city = Toronto'] },
      algorithm: 'als',
      preset: 'spark',
      params: { nonnegative: true },
      split: { method: 'time', cutoff: '2020-01-01', testFraction: 0.2, folds: 5 },
      tuning: { grid: { rank: [10, 50] }, folds: 5 },
      k: 10,
      seed: 42,
      backend: 'local',
    });
  });

  test('the history has a run of each kind', async () => {
    const runs = await api.listRuns();
    expect(runs.map(({ kind }) => kind)).toEqual(['compare', 'tune', 'train']);
    const [compared, tuned, trained] = await Promise.all(
      runs.map(({ id }) => api.getRun({ runId: id })),
    );
    expect(trained.report.metrics.rmse).toBeCloseTo(0.55602, 5);
    expect(tuned.report.candidates.map(({ params }) => params)).toEqual([{ rank: 1 }, { rank: 2 }]);
    expect(compared.report.leaderboard).toHaveLength(10);
  });
});
