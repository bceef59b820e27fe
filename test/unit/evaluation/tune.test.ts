import { expect, it } from 'vitest';
import { bestOf } from '../../../src/evaluation/search/standings';
import { applyPatch } from '../../../src/protocol/findings';
import { codesOf, startEngine, writeRows, writeTastes } from '../support/tastes';

const search = (grid, changes = {}) => ({
  data: { file: writeTastes().file },
  tuning: { grid },
  ...changes,
});

it('streams every candidate, and scores the best on the test part as training would', async () => {
  const [api, experiment] = [startEngine(), search({ rank: [2, 4], regParam: [10, 0.3, 100] })];
  const streamed = [];
  const { report } = await api.tune(
    { experiment },
    { report: ({ candidate }) => candidate && streamed.push(candidate) },
  );
  expect(report.candidates).toMatchObject(streamed);
  expect(await api.planTuning({ experiment })).toMatchObject({
    candidates: 6,
    fits: 18,
    metric: 'rmse',
  });
  expect(report.winner.params.regParam).toBe(0.3);
  const alone = await api.train({ experiment: { ...experiment, params: report.winner.params } });
  expect(alone.report.metrics).toEqual(report.winner.metrics);
});

it('chooses everything without looking at the test rows', async () => {
  const [api, { rows, folder }] = [startEngine(), writeTastes()];
  const write = (name, part) => writeRows(folder, name, 'userId,movieId,rating,timestamp', part);
  const file = write(
    'train.csv',
    rows.filter((_, row) => row % 5),
  );
  const held = rows.filter((_, row) => row % 5 === 0);
  const testFiles = [
    write('a.csv', held),
    write(
      'b.csv',
      held.map(([user, item, rating, time]) => [user, item, 6 - rating, time]),
    ),
  ];
  const [honest, flipped] = await Promise.all(
    testFiles.map(
      async (testFile) =>
        (
          await api.tune({
            experiment: { data: { file }, split: { testFile }, tuning: { grid: { rank: [1, 3] } } },
          })
        ).report,
    ),
  );
  expect(flipped.candidates.map(({ mean }) => mean)).toEqual(
    honest.candidates.map(({ mean }) => mean),
  );
  expect(flipped.winner.params).toEqual(honest.winner.params);
  expect(flipped.winner.metrics.rmse).toBeGreaterThan(2 * honest.winner.metrics.rmse);
});

it('trains equal candidates once, and says that alpha does nothing for ratings', async () => {
  const { report } = await startEngine().tune({
    experiment: search({ rank: [2, 2, 3], alpha: [1, 10] }),
  });
  expect(report.candidates.map(({ params }) => params)).toEqual([{ rank: 2 }, { rank: 3 }]);
  expect(codesOf(report)).toContain('alpha-ignored');
});

it('offers to widen the grid when the best value is at its edge', async () => {
  const experiment = search({ regParam: [1, 40] });
  const { report } = await startEngine().tune({ experiment });
  const { action } = report.findings.find(({ code }) => code === 'best-at-edge');
  expect(applyPatch(experiment, action.patch).tuning.grid).toEqual({ regParam: [0.5, 1, 40] });
});

it('shows a failed candidate and goes on', async () => {
  const { rows, folder } = writeTastes();
  const file = writeRows(
    folder,
    'huge.csv',
    'user,item,rating',
    rows.map(([user, item, rating]) => [user, item, `${rating}e30`]),
  );
  const experiment = {
    data: { file, feedback: 'ratings' },
    preset: 'spark',
    tuning: { grid: { scaling: ['none', 'z-score'] } },
  };
  const { report } = await startEngine().tune({ experiment });
  expect(report.candidates[0]).toMatchObject({
    mean: null,
    error: expect.stringMatching(/overflowed/),
  });
  expect(report.winner.params.scaling).toBe('z-score');
  expect(codesOf(report)).toContain('candidates-failed');
});

it('never lets NaN win', () => {
  const candidates = [{ mean: NaN }, { mean: 2 }, { mean: null }, { mean: 3 }];
  expect([bestOf(candidates, 'rmse'), bestOf(candidates, 'ndcg')]).toEqual([1, 3]);
});

it('keeps what is finished when cancelled', async () => {
  const controller = new AbortController();
  const job = {
    signal: controller.signal,
    report: ({ candidate }) => candidate?.params.rank === 3 && controller.abort(),
  };
  const { report } = await startEngine().tune({ experiment: search({ rank: [2, 3, 4, 5] }) }, job);
  expect(report.candidates).toHaveLength(2);
  expect(report.winner).toBeNull();
});

it('uses one validation split when given a ratio, and judges counts by ranking', async () => {
  const experiment = {
    data: { file: writeTastes({ counts: true }).file },
    tuning: { grid: { rank: [1, 3] }, trainRatio: 0.75 },
  };
  const { report } = await startEngine().tune({ experiment });
  expect(report).toMatchObject({
    metric: 'ndcg',
    candidates: [{ stddev: 0 }, { stddev: 0 }],
    winner: { params: { rank: 3 } },
  });
});

it('chooses an open regParam anew for each scale in the grid', async () => {
  const { report } = await startEngine().tune({
    experiment: search({ penalty: ['sqrt', 'count'] }),
  });
  const [first, second] = report.candidates.map(({ mean }) => mean);
  expect(second / first).toBeCloseTo(1, 1);
});

it('tries the untuned model in a quick search, and only there', async () => {
  const [api, experiment] = [startEngine(), search({})];
  const { params } = (await api.train({ experiment })).report;
  const { candidates } = (await api.tune({ experiment })).report;
  expect(candidates.filter(({ untuned }) => untuned)).toMatchObject([
    { params: { rank: params.rank, regParam: params.regParam } },
  ]);
  expect((await api.planTuning({ experiment })).candidates).toBe(candidates.length);
  const given = await api.tune({ experiment: search({ rank: [2, 3] }) });
  expect(given.report.candidates.map(({ params }) => params)).toEqual([{ rank: 2 }, { rank: 3 }]);
});

it('says whether the winner is clear, or only tied', async () => {
  const verdictOn = async (grid) =>
    (await startEngine().tune({ experiment: search(grid) })).report.verdict;
  expect(await verdictOn({ regParam: [1, 1000] })).toMatch(/clearly better/);
  expect(await verdictOn({ regParam: [1e4, 1e5] })).toMatch(/only tied with 1 other candidate/);
});
