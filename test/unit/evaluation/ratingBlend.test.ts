// The search for the best model of ratings: its blend, and its ranges.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { table } from '../support/matrices';
import { temporaryFolder } from '../support/shared';
import { codesOf, modelOf, startEngine, writeRows, writeTastes } from '../support/tastes';

/** The half-width of the central 80% of a standard normal. */
const Z_80 = 1.2816;
const noiseOf = (user) => (user % 2 ? 1 : 0.25);

function writeSteadyAndErratic() {
  const [random, folder] = [new Random(1), temporaryFolder()];
  const rows = table(120, 150, (user, item) => [
    user,
    item,
    (5 + 0.3 * Math.sin(item) + noiseOf(user) * random.normal()).toFixed(2),
  ]);
  const kept = rows.flat().filter(() => random.uniform() < 0.5);
  return { folder, file: writeRows(folder, 'ratings.csv', 'user,item,rating', kept) };
}

it(
  'gives ranges that hold, and that are as wide as each user is erratic',
  { timeout: 120_000 },
  async () => {
    const [api, { file, folder }] = [startEngine(), writeSteadyAndErratic()];
    const run = await api.auto({
      experiment: { data: { file }, goal: 'ratings', effort: 'quick' },
    });
    const { ranges, leaderboard } = run.report;
    expect(leaderboard.map(({ algorithm }) => algorithm)).toContain('stack');
    expect(ranges.share).toBe(0.8);
    expect(Math.abs(ranges.coverage - 0.8)).toBeLessThan(0.05);
    expect(codesOf(run.report)).toContain('range-coverage');

    const path = join(folder, 'best.recmodel');
    await api.saveModel({ model: modelOf(run), path });
    const model = { kind: 'file', path };
    for (const kind of [0, 1]) {
      let widths = 0;
      for (let user = kind; user < 40; user += 2) {
        const { prediction, range } = await api.predict({ model, userId: `${user}`, itemId: '3' });
        expect(range.low).toBeLessThan(prediction);
        expect(range.high).toBeGreaterThan(prediction);
        widths += (range.high - range.low) / 20;
      }
      expect(Math.abs(widths / (2 * Z_80 * noiseOf(kind)) - 1)).toBeLessThan(0.2);
    }

    const pairs = { file: writeRows(folder, 'pairs.csv', 'user,item', ['1,3', 'nobody,3']) };
    const out = join(folder, 'out.csv');
    for (let times = 0; times < 2; times++)
      await api.exportPredictions({ model, pairs, path: out });
    const [header, known, stranger] = readFileSync(out, 'utf8').trim().split(/\r?\n/);
    expect(header).toBe('user,item,prediction,fallback,low,high');
    for (const line of [known, stranger]) expect(line).toMatch(/,\d\.\d+,\d\.\d+$/);
  },
);

it('moves the weight to the member that knows', async () => {
  const members = [{ algorithm: 'bias' }, { algorithm: 'als' }];
  const experiment = {
    data: { file: writeTastes().file },
    algorithm: 'stack',
    params: { members },
  };
  const { report } = await startEngine().train({ experiment });
  expect(report.params.weights.untimed[0]).toBeGreaterThan(0.8);
  expect(report.metrics.rmse).toBeLessThan(0.7 * report.baselines.bias.rmse);
});

it('predicts the weighted mean of its members, and for a newcomer as its lead does', async () => {
  const [api, data] = [startEngine(), { file: writeTastes().file }];
  const members = [
    { algorithm: 'bayesian-als', params: { maxIter: 20 } },
    { algorithm: 'als', params: { regParam: 1 } },
  ];
  const weights = { untimed: [0.3], timed: [0.1] };
  const models = [];
  for (const description of [...members, { algorithm: 'stack', params: { members, weights } }])
    models.push(modelOf(await api.train({ experiment: { data, ...description } })));
  const scores = (userId, itemId) =>
    Promise.all(
      models.map(async (model) => (await api.predict({ model, userId, itemId })).rawScore),
    );

  const [lead, other, blend] = await scores('u3', 'i8');
  expect(blend).toBeCloseTo(0.7 * lead + 0.3 * other, 6);
  for (const pair of [
    ['nobody', 'i8'],
    ['u3', 'nothing'],
    ['u3', 'i61'],
  ]) {
    const [alone, , blended] = await scores(...pair);
    expect(blended).toBe(alone);
  }
});

it.each([
  [{ members: [{ algorithm: 'bias' }, { algorithm: 'ease' }] }, /EASE predicts no ratings/],
  [
    { members: [{ algorithm: 'bias' }], weights: { untimed: [1], timed: [1] } },
    /a weight for each member/,
  ],
  [
    { members: [{ algorithm: 'bias' }], range: { share: 0.8, below: [1], above: [1] } },
    /needs 6 slopes/,
  ],
])('refuses a blend that is wrongly described: %j', async (params, message) => {
  const experiment = { data: { file: writeTastes().file }, algorithm: 'stack', params };
  await expect(startEngine().train({ experiment })).rejects.toThrow(message);
});
