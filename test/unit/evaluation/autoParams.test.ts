import { expect, it } from 'vitest';
import { startEngine, writeTastes } from '../support/tastes';

it.each([false, true])('gives a hybrid the settings of ALS alone (counts: %s)', async (counts) => {
  const [api, data] = [startEngine(), { file: writeTastes({ counts }).file }];
  const paramsOf = async (algorithm) =>
    (await api.train({ experiment: { data, algorithm } })).report.params;
  expect(await paramsOf('hybrid')).toEqual({
    ...(await paramsOf('als')),
    contentWeight: expect.any(Number),
    allColumns: true,
  });
});

it('gives content a weight where categories predict what is played', async () => {
  const data = { file: writeTastes({ counts: true }).file };
  // One factor cannot tell three tastes apart.
  const { report } = await startEngine().train({
    experiment: { data, algorithm: 'hybrid', params: { rank: 1 } },
  });
  expect(report.params.contentWeight).toBeGreaterThan(0);
});
