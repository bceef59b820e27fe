import { expect, it } from 'vitest';
import { withWorkspace } from '../../../src/compute/workspace';
import { Random } from '../../../src/core/random';
import { rowWidth } from '../../../src/models/blend/features';
import { Ranker } from '../../../src/models/blend/ranker';
import { RankerTraining } from '../../../src/models/blend/rankerTraining';
import { largestGap, useCompute } from '../support/matrices';

const compute = useCompute();
const [WIDTH, CANDIDATES] = [rowWidth(1), 12];

/** Lists with five random features a candidate, whose hit is the one that `merit` likes best. */
function examplesBy(merit, count = 1500) {
  const random = new Random(5);
  return Array.from({ length: count }, () => {
    const rows = Array.from({ length: CANDIDATES }, () =>
      Array.from({ length: 5 }, () => random.normal()),
    );
    const best = Math.max(...rows.map(merit));
    return {
      features: Float32Array.from(rows.flatMap((row) => [...row, 1, 0, 0])),
      targets: Float32Array.from(rows, (row) => Number(merit(row) === best)),
    };
  });
}

function learn(examples, hiddenUnits, context = compute) {
  return withWorkspace(context, async (workspace) => {
    const training = new RankerTraining(workspace, examples, 1, 1);
    const [weights] = await training.fit(
      [{ lists: Uint32Array.from(examples.keys()) }],
      hiddenUnits,
    );
    return {
      exported: training.export(weights, hiddenUnits),
      scores: await training.scores(weights, hiddenUnits),
    };
  });
}

const firstPlaces = (examples, scores) =>
  examples.filter(({ targets }, at) => targets[scores[at].indexOf(Math.max(...scores[at]))])
    .length / examples.length;

it('learns a sum with no hidden layer, and a peak only with one', async () => {
  const [sum, peak] = [examplesBy(([a, b]) => a - b), examplesBy(([a]) => -Math.abs(a))];
  expect(firstPlaces(sum, (await learn(sum, 0)).scores)).toBeGreaterThan(0.8);
  expect(firstPlaces(peak, (await learn(peak, 0)).scores)).toBeLessThan(0.2);
  expect(firstPlaces(peak, (await learn(peak, 16)).scores)).toBeGreaterThan(0.6);
});

it('scores alike in training, in plain code and on the kernels, at any thread count', async () => {
  const examples = examplesBy(([a, b]) => a * b, 300);
  const { exported, scores } = await learn(examples, 16);
  expect((await learn(examples, 16, { ...compute, threads: 1 })).exported).toEqual(exported);
  const ranker = new Ranker({ includeSeen: false, ...exported }, 1);
  const plain = ranker.score(examples[0].features.slice());
  const fromFirst = (values) => values.map((value) => value - values[0]);
  expect(largestGap(fromFirst(plain), fromFirst(scores[0]))).toBeLessThan(0.02);
  await withWorkspace(compute, async (workspace) => {
    const [features, offsets] = [examples[0].features, Uint32Array.of(0, CANDIDATES)].map((array) =>
      workspace.copyOf(array),
    );
    expect(features).toHaveLength(CANDIDATES * WIDTH);
    expect(largestGap(plain, await ranker.onKernels(workspace)(features, offsets, 1))).toBeLessThan(
      1e-4,
    );
  });
});

it('refuses weights that were learned for other members', async () => {
  const { exported } = await learn(
    examplesBy(([a]) => a, 10),
    0,
  );
  expect(() => new Ranker({ includeSeen: false, ...exported }, 2)).toThrow(
    /learned for other members/,
  );
});
