import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { applyPatch } from '../../../src/protocol/findings';
import { temporaryFolder } from '../support/shared';
import { codesOf, startEngine, writeRows, writeTastes } from '../support/tastes';

it('finds nothing to warn of in a good model', async () => {
  const { report } = await startEngine().train({
    experiment: { data: { file: writeTastes().file } },
  });
  // These ratings have no biases, so the mean is the stronger baseline.
  expect(report.verdict).toMatch(/better than always predicting the mean/);
  expect(report.findings.filter(({ severity }) => severity === 'warning')).toEqual([]);
});

it.each(['worse-than-mean', 'overfitting'])(
  'reports %s, with an action that helps',
  async (code) => {
    const api = startEngine();
    const experiment = {
      data: { file: writeTastes().file },
      preset: 'spark',
      params: { rank: 12, regParam: 0.001 },
    };
    const { report } = await api.train({ experiment });
    const { action } = report.findings.find((finding) => finding.code === code);
    const after = await api.train({ experiment: applyPatch(experiment, action.patch) });
    expect(after.report.metrics.rmse).toBeLessThan(report.metrics.rmse);
  },
);

it('reports a large share of cold rows', async () => {
  const { rows, folder } = writeTastes();
  const visitors = Array.from({ length: 600 }, (_, user) => [
    `once${user}`,
    `i${user % 60}`,
    3,
    1.5e9,
  ]);
  const file = writeRows(folder, 'ratings.csv', 'userId,movieId,rating,timestamp', [
    ...rows,
    ...visitors,
  ]);
  expect(codesOf((await startEngine().train({ experiment: { data: { file } } })).report)).toContain(
    'many-cold-rows',
  );
});

it('says when a parameter changes nothing, or counts are fitted as ratings', async () => {
  const experiment = {
    data: { file: writeTastes({ counts: true }).file },
    preset: 'spark',
    params: { alpha: 5, neighbours: 3 },
  };
  const { report } = await startEngine().train({ experiment });
  expect(codesOf(report)).toEqual(
    expect.arrayContaining(['alpha-ignored', 'parameter-ignored', 'counts-as-ratings']),
  );
});

it('says when EASE keeps only the most-rated items', async () => {
  const experiment = {
    data: { file: writeTastes().file },
    algorithm: 'ease',
    params: { maxItems: 20 },
  };
  expect(codesOf((await startEngine().train({ experiment })).report)).toContain('items-capped');
});

it.each([
  [false, 15, /for predicting ratings .* for top-10 lists/],
  [true, 11, /^Use [^,]* for top-10 lists/],
])(
  'compares the algorithms that suit the data (counts: %s)',
  async (counts, algorithms, verdict) => {
    const [api, experiment] = [startEngine(), { data: { file: writeTastes({ counts }).file } }];
    const { report } = await api.compare({ experiment });
    expect(report.leaderboard.filter(({ error }) => !error)).toHaveLength(algorithms);
    expect(report.verdict).toMatch(verdict);
    const alone = await api.train({ experiment });
    expect(report.leaderboard.find(({ algorithm }) => algorithm === 'als').metrics).toEqual(
      alone.report.metrics,
    );
  },
);

it('warns that a comparison on a handful of rows is chance', async () => {
  const codesFor = async (size) => {
    const experiment = { data: { file: writeTastes(size).file } };
    return codesOf((await startEngine().compare({ experiment })).report);
  };
  expect(await codesFor({ users: 12, items: 12 })).toContain('few-test-rows');
  expect(await codesFor({ users: 40, items: 30 })).not.toContain('few-test-rows');
});

it('calls no difference clear on the word of one test user', async () => {
  const { file, folder } = writeTastes();
  const testFile = writeRows(folder, 'held.csv', 'userId,movieId,rating', [['u1', 'unseen', 1]]);
  const { report } = await startEngine().train({
    experiment: { data: { file }, split: { testFile } },
  });
  expect(report.verdict).toMatch(/not clearly different/);
});

it('picks the winners of a comparison without looking at the test rows', async () => {
  const { file, folder } = writeTastes();
  const compared = async (rating) => {
    const held = Array.from({ length: 90 }, (_, user) => [
      `u${user}`,
      `i${60 + (user % 3)}`,
      rating,
    ]);
    const testFile = writeRows(folder, `${rating}.csv`, 'userId,movieId,rating', held);
    return (await startEngine().compare({ experiment: { data: { file }, split: { testFile } } }))
      .report;
  };
  const [high, low] = [await compared(5), await compared(1)];
  expect(high.leaderboard[0].algorithm).not.toBe(low.leaderboard[0].algorithm);
  expect(low.bestForRatings).toBe(high.bestForRatings);
  expect([...codesOf(high), ...codesOf(low)]).toContain('winner-overtaken');
});

it('says so of a run that it no longer reproduces, and of no other', async () => {
  const historyFolder = temporaryFolder();
  const experiment = { data: { file: writeTastes().file } };
  const { id: runId } = await startEngine({ historyFolder }).train({ experiment });
  const path = join(historyFolder, `${runId}.json`);
  const reopened = async (change) => {
    const stored = JSON.parse(readFileSync(path, 'utf8'));
    change(stored.run);
    writeFileSync(path, JSON.stringify(stored));
    const api = startEngine({ historyFolder });
    const { report } = await api.describeModel({ model: { kind: 'run', runId } });
    const findings = await api.checkRun({ runId });
    expect(report.findings).toEqual(expect.arrayContaining(findings));
    return codesOf({ findings });
  };
  expect(await reopened((run) => delete run.build)).toEqual([]);
  expect(await reopened((run) => (run.report.metrics.ndcg += 0.01))).toEqual(['not-reproduced']);
});
