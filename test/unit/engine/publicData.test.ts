// The scores that the project claims, beside the peers' on the same split.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SPARK_TUTORIAL_SEARCH } from '../../../src/protocol/algorithms';
import { applyPatch } from '../../../src/protocol/findings';
import {
  describeWithShared,
  fixedSplit,
  readSharedJson,
  shared,
  temporaryFolder,
} from '../support/shared';
import { codesOf, modelOf, startEngine, writeRows } from '../support/tastes';

const MOVIELENS = 'ml-latest-small-2018/ratings.csv';
const TWEETS = 'movietweetings-100k/ratings.dat';
const LASTFM = 'lastfm-2k/user_artists.dat';
const SLOW = { timeout: 300_000 };

function onFixedSplit(dataFile, changes = {}) {
  const { train, test } = fixedSplit(dataFile);
  return { data: { file: train }, split: { testFile: test }, ...changes };
}
const reportOf = async (experiment) => (await startEngine().train({ experiment })).report;

describeWithShared('on public data', () => {
  it.each([
    ['als', MOVIELENS, 0.845],
    ['als', TWEETS, 1.545],
    ['bayesian-als', MOVIELENS, 0.832],
    ['bayesian-als', TWEETS, 1.5325],
    ['item-cosine', MOVIELENS, 0.855],
  ])('%s on %s has an RMSE below %f', SLOW, async (algorithm, dataFile, limit) => {
    expect((await reportOf(onFixedSplit(dataFile, { algorithm }))).metrics.rmse).toBeLessThan(
      limit,
    );
  });

  it.each(['als', 'ease'])('%s reaches NDCG@10 0.23 on play counts', SLOW, async (algorithm) => {
    const { metrics, baselines, rankedUsers } = await reportOf(onFixedSplit(LASTFM, { algorithm }));
    expect(metrics.ndcg).toBeGreaterThan(0.23);
    expect(rankedUsers).toBe(1882);
    expect(baselines.popular.ndcg).toBeCloseTo(0.0782, 3);
  });

  it('the spark preset scores as Spark does, and fills its lists with barely rated films', async () => {
    const report = await reportOf(
      onFixedSplit(MOVIELENS, { preset: 'spark', params: { rank: 50, regParam: 0.15 } }),
    );
    expect(Math.abs(report.metrics.rmse - 0.8662)).toBeLessThan(0.005);
    expect(report.testRows - report.coldRows).toBe(19_328);
    expect(report.baselines.mean.rmse).toBeCloseTo(1.0363, 4);
    expect(codesOf(report)).toEqual(
      expect.arrayContaining(['barely-rated-lists', 'worse-than-biases']),
    );
  });

  it('the default recommends films that many have rated', async () => {
    const api = startEngine();
    const model = modelOf(await api.train({ experiment: onFixedSplit(MOVIELENS) }));
    const counts = new Map(
      (await api.searchItems({ model, query: '', count: 1e5 })).map((entry) => [
        entry.item,
        entry.ratingCount,
      ]),
    );
    const { rows } = await api.recommend({
      model,
      for: 'users',
      count: 10,
      offset: 0,
      limit: 1000,
    });
    expect(
      rows.map(({ item }) => counts.get(item)).sort((a, b) => a - b)[rows.length / 2],
    ).toBeGreaterThanOrEqual(20);
  });

  it("the tutorials' search picks what Spark's does", SLOW, async () => {
    const { params, ...tuning } = SPARK_TUTORIAL_SEARCH;
    const { report } = await startEngine().tune({
      experiment: onFixedSplit(MOVIELENS, { preset: 'spark', params, tuning }),
    });
    expect(report.winner.params.regParam).toBe(0.15);
    expect(Math.abs(report.winner.metrics.rmse - 0.864)).toBeLessThan(0.005);
  });

  it('a model that is worse than the mean is told so, and led to one that is not', async () => {
    const experiment = onFixedSplit(TWEETS, { preset: 'spark' });
    const { action } = (await reportOf(experiment)).findings.find(
      ({ code }) => code === 'worse-than-mean',
    );
    const { metrics, baselines } = await reportOf(applyPatch(experiment, action.patch));
    expect(metrics.rmse).toBeLessThan(baselines.mean.rmse);
  });

  it('content and hybrid beat ALS on items that were never rated', SLOW, async () => {
    const folder = temporaryFolder();
    const [header, ...rows] = readFileSync(shared('data', MOVIELENS), 'utf8').trim().split(/\r?\n/);
    const isRemoved = (row) => row.split(',')[1] % 10 === 3;
    copyFileSync(shared('data/ml-latest-small-2018/movies.csv'), join(folder, 'movies.csv'));
    const data = {
      file: writeRows(
        folder,
        'train.csv',
        header,
        rows.filter((row) => !isRemoved(row)),
      ),
    };
    const split = { testFile: writeRows(folder, 'test.csv', header, rows.filter(isRemoved)) };
    const rmseOf = async (algorithm) => (await reportOf({ data, split, algorithm })).metrics.rmse;
    const als = await rmseOf('als');
    expect(await rmseOf('content')).toBeLessThan(als - 0.01);
    expect(await rmseOf('hybrid')).toBeLessThan(als - 0.01);
  });

  it('similar items equal plain float64 cosines', async () => {
    const api = startEngine();
    const model = { kind: 'data', data: { file: shared('data/ml-latest-small-2016/ratings.csv') } };
    for (const { item: itemId, neighbours, moreCoRatingsThan } of readSharedJson(
      'expected',
      'cosine.json',
    )) {
      expect(await api.similarItems({ model, itemId, count: 10 })).toMatchObject({
        moreCoRatingsThan,
        neighbours: neighbours.map((entry) => ({
          ...entry,
          score: expect.closeTo(entry.score, 9),
        })),
      });
    }
  });
});
