import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { auto, compare, train } from '../../../src/library';
import { project, twoTastes } from '../cli/reclab';
import { temporaryFolder } from '../support/shared';

const rows = twoTastes().map(([userId, movieId, rating]) => ({ userId, movieId, rating }));

it("gives the terminal's scores, from calls that run at once", async () => {
  const reclab = project();
  const file = join(reclab.folder, 'ratings.csv');
  const [trained, best, comparison] = await Promise.all([
    train(file, { params: { rank: 3 } }),
    auto(file, { effort: 'quick' }),
    compare(file),
  ]);
  const scoresOf = ({ algorithm, metrics }) => ({ algorithm, metrics });
  expect(scoresOf(trained.report)).toEqual(scoresOf(reclab.json('train', file, '--rank', '3')));
  expect(scoresOf(best.report)).toEqual(scoresOf(reclab.json('auto', file, '--effort', 'quick')));
  expect(comparison.leaderboard.map(scoresOf)).toEqual(reclab.json('compare', file).map(scoresOf));
});

it('makes the same model from a file, objects, arrays and a stream', async () => {
  async function* stream() {
    for (const row of rows) yield { ...row, userId: BigInt(row.userId) };
  }
  const items = Array.from({ length: 30 }, (_, at) => ({
    movieId: at + 1,
    title: `Film ${at + 1}`,
  }));
  const list = await (await train(join(project().folder, 'ratings.csv'))).recommend(1);
  for (const source of [rows, twoTastes(), stream()]) {
    expect(await (await train(source, { data: { items } })).recommend(1)).toEqual(list);
  }
});

it('lays its options over an experiment file', async () => {
  const file = join(project().folder, 'a.reclab.json');
  const params = { rank: 2, regParam: 1 };
  writeFileSync(file, JSON.stringify({ version: 1, data: { file: 'ratings.csv' }, params }));
  const { report } = await train(file, { params: { rank: 3 } });
  expect(report.params).toMatchObject({ rank: 3, regParam: 1 });
});

it("reports progress, stops with the signal's reason, and leaves no file", async () => {
  const folder = temporaryFolder();
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder);
  onTestFinished(() => vi.unstubAllEnvs());
  const stages = [];
  await train(rows, { onProgress: ({ stage }) => stages.push(stage) });
  expect(new Set(stages).size).toBeGreaterThan(2);

  for (const run of [train, auto, compare]) {
    const [controller, reason] = [new AbortController(), new Error('Enough')];
    const onProgress = ({ stage }) => stage.startsWith('Reading') && controller.abort(reason);
    await expect(run(rows, { signal: controller.signal, onProgress })).rejects.toBe(reason);
  }
  expect(readdirSync(folder)).toEqual([]);
});

it('names what is at fault', async () => {
  const faults = [
    [() => train([]), /no rows/],
    [() => train([rows[0], 5]), /Entry 2 of the rows/],
    [() => train({ file: 'a.csv' }), /^source/],
    [() => train(rows, { rank: 3 }), /rank/],
    [() => train(rows, { params: { rank: -1 } }), /^params\.rank: Too small/],
    [() => train(rows, { rules: { onlyFiles: 'a.txt' } }), /^rules\.onlyFiles/],
    [() => train(rows, { data: { users: 7 } }), /^data\.users/],
    [() => auto(rows, { algorithm: 'ease' }), /algorithm/],
  ];
  for (const [call, message] of faults) {
    await expect(call()).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(message),
    });
  }
});
