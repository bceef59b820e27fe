// What Bayesian ALS learns besides the ratings: features, who rated what, and time.
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { withWorkspace } from '../../../src/compute/workspace';
import { Random } from '../../../src/core/random';
import { Drift, TIME_SCALES } from '../../../src/models/bayesian/drift';
import { largestGap, sparse, table, useCompute } from '../support/matrices';
import { temporaryFolder } from '../support/shared';
import { codesOf, modelOf, startEngine, writeRows } from '../support/tastes';

const compute = useCompute();
const algorithm = 'bayesian-als';
const QUICK = { rank: 4, maxIter: 60 };
const DRAWS = 1500;

function normalsIn(workspace) {
  const random = new Random(3);
  const half = Array.from({ length: 2 ** 13 }, () => random.normal());
  return workspace.copyOf(Float32Array.from(half.flatMap((z) => [z, -z])));
}

const covariance = (rows, columns, scale) =>
  new Matrix(rows.map((s) => columns.map((t) => Math.exp(-Math.abs(s - t) / scale))));

describe('the draws', () => {
  it('of effects have the mean of a ridge regression', () =>
    withWorkspace(compute, async (workspace) => {
      const random = new Random(1);
      const amounts = table(3, 12, () => (random.uniform() < 0.7 ? random.normal() : null));
      const deviations = table(12, 2, () => random.normal());
      const [precision, priors] = [new Matrix(table(2, 2, (i, j) => (i === j ? 3 : 1.5))), [2, 6]];
      const rowsOf = (rows) =>
        workspace.copyOf(Float32Array.from(rows.flatMap((row) => [...row, 0, 0, 0, 0, 0, 0])));
      const { offsets, columns, values } = workspace.copyOfMatrix(sparse(amounts));
      const inputs = {
        offsets,
        columns,
        values,
        rank: 1,
        stride: 8,
        factors: workspace.floats(3 * 8),
        meanSums: workspace.floats(3 * 8),
        norms: workspace.floats(8),
        baseMatrix: rowsOf(precision.to2DArray()),
        columnWeights: rowsOf([priors]),
        output: rowsOf(deviations),
        normals: normalsIn(workspace),
      };
      for (let draw = 0; draw < DRAWS; draw++)
        await workspace.runInOrder('sampleEffects', 3, { ...inputs, seed: random.bits() }, 16);

      const features = new Matrix(amounts.map((row) => row.map((amount) => amount ?? 0)));
      const system = features
        .mmul(features.transpose())
        .kroneckerProduct(precision)
        .add(Matrix.eye(3).kroneckerProduct(Matrix.diag(priors)));
      const sums = features.mmul(new Matrix(deviations)).mmul(precision).to1DArray();
      const expected = inverse(system).mmul(Matrix.columnVector(sums)).to1DArray();
      const found = table(3, 2, (feature, k) => inputs.meanSums[feature * 8 + k] / DRAWS).flat();
      expect(Math.max(...expected.map(Math.abs))).toBeGreaterThan(0.2);
      expect(largestGap(found, expected)).toBeLessThan(0.03);
    }));

  it('of the drift have the mean of a Gaussian process', () =>
    withWorkspace(compute, async (workspace) => {
      const random = new Random(2);
      const times = [0, 20, 20, 90, 4000, 4010, 5e6];
      const ratings = [1, 1.5, 0.5, 1, -1, -1.5, 0.5];
      const [spreads, weight] = [[0.4, 0.6, 0.3], 2];
      const floats = (numbers) => workspace.copyOf(Float32Array.from(numbers));
      const { offsets, columns, values } = workspace.copyOfMatrix(sparse([ratings]));
      const decays = times.flatMap((time, at) =>
        TIME_SCALES.map((scale) => (at === 0 ? 0 : Math.exp((times[at - 1] - time) / scale))),
      );
      const zeros = workspace.floats(8 * times.length);
      const inputs = {
        ...{ offsets, columns, values, rows: columns, stride: 8, featureCount: 3 },
        ...{ factors: zeros, otherFactors: zeros, biases: zeros, otherBiases: zeros },
        rowWeights: floats([weight]),
        columnWeights: floats(times.map(() => 1)),
        decays: floats(decays),
        spreads: floats(spreads),
        paths: workspace.floats(decays.length),
        output: workspace.floats(12),
        normals: normalsIn(workspace),
      };
      const found = times.map(() => 0);
      for (let draw = 0; draw < DRAWS; draw++) {
        await workspace.run('samplePaths', 1, { ...inputs, seed: random.bits() }, 64);
        inputs.paths.forEach(
          (p, at) => (found[Math.floor(at / 3)] += (spreads[at % 3] * p) / DRAWS),
        );
      }

      const prior = TIME_SCALES.map((scale, path) =>
        covariance(times, times, scale).mul(spreads[path] ** 2),
      ).reduce((a, b) => a.add(b));
      const noisy = Matrix.eye(times.length).div(weight).add(prior);
      const expected = prior.mmul(inverse(noisy)).mmul(Matrix.columnVector(ratings)).to1DArray();
      expect(largestGap(found, expected)).toBeLessThan(0.05);
    }));
});

it('finds the drift between, before and after ratings as a Gaussian process would', () => {
  const times = [1000, 1030, 1500, 9000, 2e6];
  const random = new Random(4);
  const means = table(times.length, 3, () => Math.fround(random.normal()));
  const tensors = { driftTimes: Uint32Array.from(times), drift: Float32Array.from(means.flat()) };
  const drift = Drift.of(tensors, sparse([times]));
  for (const time of [0, 990, 1000, 1010, 1500, 5000, 1e6, 2e6 + 40, 1e9]) {
    const parts = TIME_SCALES.map((scale, path) =>
      covariance([time], times, scale)
        .mmul(inverse(covariance(times, times, scale)))
        .mmul(new Matrix(means).getColumnVector(path))
        .get(0, 0),
    );
    expect(drift.at(0, time)).toBeCloseTo(parts[0] + parts[1] + parts[2], 5);
  }
});

describe('on planted data', () => {
  async function reportsOf(experiment, switchName) {
    const api = startEngine();
    const train = async (params) =>
      (await api.train({ experiment: { ...experiment, algorithm, params } })).report;
    return [await train(QUICK), await train({ ...QUICK, [switchName]: false })];
  }

  it('follows the mood of a sitting, and says what that is worth in real use', async () => {
    const random = new Random(5);
    const rows = table(60, 4, (user, sitting) => {
      const mood = random.normal();
      return Array.from({ length: 12 }, (_, at) => [
        user,
        random.bits() % 2000,
        (mood + 0.3 * random.normal()).toFixed(2),
        1.5e9 + 1e7 * sitting + 30 * at,
      ]);
    }).flat(2);
    const [folder, header] = [temporaryFolder(), 'user,item,rating,timestamp'];
    const file = writeRows(
      folder,
      'a.csv',
      header,
      rows.filter((_, at) => at % 5 > 0),
    );
    const testRows = rows.filter((_, at) => at % 5 === 0);
    const testFile = writeRows(folder, 'b.csv', header, testRows);

    for (const split of [{ method: 'random' }, { method: 'file', testFile }]) {
      const [timed, untimed] = await reportsOf({ data: { file }, split }, 'useTime');
      expect(timed.metrics.rmse).toBeLessThan(0.4);
      expect(untimed.metrics.rmse).toBeGreaterThan(0.75);
      expect(timed.rmseWithoutTimes).toBeGreaterThan(0.75);
      expect(timed.verdict).toContain(`as in real use, it is ${timed.rmseWithoutTimes.toFixed(4)}`);
      expect(codesOf(timed)).toContain('same-sitting');
      expect(untimed).not.toHaveProperty('rmseWithoutTimes');
      expect(codesOf(untimed)).not.toContain('same-sitting');
    }
  });

  it('learns from who rated what, when the ratings of those items say nothing', async () => {
    const random = new Random(6);
    // Each user rates ten items of their own camp's at 3, and one shared item by their camp.
    const rows = Array.from({ length: 500 }, (_, user) => [
      ...Array.from({ length: 10 }, (_, at) => [user, `${user % 2}-${(user + 3 * at) % 31}`, 3]),
      [user, 'shared', (3 + (user % 2 ? 1.5 : -1.5) + 0.2 * random.normal()).toFixed(1)],
    ]).flat();
    const isTest = ([user, item]) => item === 'shared' && user % 5 === 0;
    const [folder, header] = [temporaryFolder(), 'user,item,rating'];
    const noisy = rows.map(([user, item, rating]) => [
      user,
      item,
      (+rating + 0.4 * random.normal()).toFixed(1),
    ]);
    const file = writeRows(
      folder,
      'a.csv',
      header,
      noisy.filter((row) => !isTest(row)),
    );
    const testFile = writeRows(folder, 'b.csv', header, noisy.filter(isTest));
    const experiment = { data: { file }, split: { method: 'file', testFile } };
    const [knowing, blind] = await reportsOf(experiment, 'useWhoRated');
    expect(knowing.metrics.rmse).toBeLessThan(0.6 * blind.metrics.rmse);
  });

  it('expects a new item to be typical where whole items are held out', async () => {
    const random = new Random(8);
    // The 40 items that everyone rates are good, and the 200 that one user rates are poor.
    const rows = table(50, 44, (user, at) => [
      user,
      at < 40 ? at : `rare-${user}-${at}`,
      ((at < 40 ? 4 : 2) + 0.3 * random.normal()).toFixed(1),
    ]).flat();
    const data = { file: writeRows(temporaryFolder(), 'ratings.csv', 'user,item,rating', rows) };
    const reportOn = async (method) =>
      (
        await startEngine().train({
          experiment: { data, algorithm, params: QUICK, split: { method } },
        })
      ).report;
    const [whole, atRandom] = [await reportOn('new-items'), await reportOn('random')];
    expect([whole.params.newItems, atRandom.params.newItems]).toEqual(['typical', 'obscure']);
    expect(whole.metrics.rmse).toBeLessThan(1.05 * whole.baselines.mean.rmse);
    expect(atRandom.metrics.rmse).toBeLessThan(0.7 * atRandom.baselines.bias.rmse);
  });

  it('predicts for new items and new users from their attributes', async () => {
    const [random, folder] = [new Random(7), temporaryFolder()];
    const truth = (user, item) => (user % 2 === item % 2 ? 4.5 : 1.5);
    const rows = table(80, 60, (user, item) => [
      `u${user}`,
      `i${item}`,
      (truth(user, item) + 0.4 * random.normal()).toFixed(1),
    ])
      .flat()
      .filter(() => random.uniform() < 0.3);
    const attributes = (prefix, length, values) =>
      Array.from({ length }, (_, at) => [prefix + at, values[at % 2], `z${random.bits() % 7}`]);
    writeRows(folder, 'items.csv', 'item,genre,shelf', attributes('i', 62, ['Crime', 'Verse']));
    writeRows(folder, 'users.csv', 'user,country,zone', attributes('u', 82, ['Peru', 'Mali']));
    const file = writeRows(folder, 'ratings.csv', 'user,item,rating', rows);

    const api = startEngine();
    const run = await api.train({ experiment: { data: { file }, algorithm, params: { rank: 4 } } });
    const model = modelOf(run);
    for (const [user, item] of table(4, 2, (at, item) => [[0, 1, 80, 81][at], 60 + item]).flat()) {
      const answer = await api.predict({ model, userId: `u${user}`, itemId: `i${item}` });
      expect(answer.fallback).toBeNull();
      expect(Math.abs(answer.prediction - truth(user, item))).toBeLessThan(0.75);
    }
    const person = { userId: 'u81' };
    const { recommendations } = await api.profile({ model, person, count: 10 });
    expect(recommendations.map(({ item }) => item.slice(1) % 2)).toEqual(Array(10).fill(1));
    const { terms } = await api.explain({ model, person, itemId: 'i1' });
    expect(terms.find(({ label }) => label.includes('attributes')).amount).toBeGreaterThan(0.5);
  });
});
