import { Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { fitBiases } from '../../../src/models/baselines/biases';
import { fitLogistic, fitRidge, sigmoid } from '../../../src/models/content/regression';
import {
  fitRows,
  dot,
  largestGap,
  randomRows,
  sparse,
  table,
  useCompute,
} from '../support/matrices';

const compute = useCompute();
const fit = (algorithm, rows, params) => fitRows(rows, { algorithm, params }, compute);
const dense = (rows) => new Matrix(rows.map((row) => row.map(Number)));

it('plain item cosine predicts the similarity-weighted mean of the own ratings', async () => {
  const rows = [
    [5, 3, 4],
    [1, 4, 2],
    [4, 2, null],
  ];
  const [first, second] = [22 / Math.sqrt(26 * 20), 20 / Math.sqrt(25 * 20)];
  const model = await fit('item-cosine', rows, { centring: 'none', shrinkage: 0 });
  expect(model.forUser(2).score(2)).toBeCloseTo((4 * first + 2 * second) / (first + second), 5);
});

it("plain user cosine predicts the similarity-weighted mean of the neighbours' ratings", async () => {
  const rows = [
    [5, 3, 4],
    [1, 4, 2],
    [4, 2, null],
  ];
  const [first, second] = [26 / Math.sqrt(34 * 20), 12 / Math.sqrt(17 * 20)];
  const model = await fit('user-cosine', rows, { centring: 'none', shrinkage: 0 });
  expect(model.forUser(2).score(2)).toBeCloseTo((4 * first + 2 * second) / (first + second), 5);
});

it('biases come close to the ridge regression on user and item indicators', () => {
  const rows = randomRows(8, 30, 20);
  const cells = rows.flatMap((row, user) =>
    row.flatMap((rating, item) => (rating === null ? [] : [{ user, item, rating }])),
  );
  const { mean, userBias, itemBias } = fitBiases(sparse(rows), 3);
  const design = new Matrix(
    table(cells.length, 50, (at, i) => Number(i === cells[at].user || i === 30 + cells[at].item)),
  );
  const targets = Matrix.columnVector(cells.map(({ rating }) => rating - mean));
  const exact = solve(
    design
      .transpose()
      .mmul(design)
      .add(Matrix.eye(50, 50, 3)),
    design.transpose().mmul(targets),
  );
  expect(largestGap([...userBias, ...itemBias], exact.to1DArray())).toBeLessThan(0.01);
});

const FEATURES = randomRows(9, 40, 12, (random) => Math.fround(random.uniform()));
const ITEMS = Uint32Array.from(FEATURES.keys());

it('ridge regression equals (FᵀF + λI)⁻¹Fᵀt', () => {
  const targets = Float64Array.from(ITEMS, (item) => Math.sin(item));
  const f = dense(FEATURES);
  const exact = solve(
    f
      .transpose()
      .mmul(f)
      .add(Matrix.eye(12, 12, 2)),
    f.transpose().mmul(Matrix.columnVector([...targets])),
  );
  expect(
    largestGap(fitRidge(sparse(FEATURES), { items: ITEMS, targets }, 2).weights, exact.to1DArray()),
  ).toBeLessThan(1e-3);
});

it('logistic regression ends where the gradient is zero', () => {
  const targets = Float64Array.from(ITEMS, (item) => Number(FEATURES[item][0] > 0.3));
  const { weights } = fitLogistic(
    sparse(FEATURES),
    { items: ITEMS, targets },
    0.5,
    new Float64Array(40).fill(-1),
  );
  const f = dense(FEATURES);
  const errors = f.to2DArray().map((row, item) => targets[item] - sigmoid(dot(row, weights) - 1));
  const pull = f.transpose().mmul(Matrix.columnVector(errors)).to1DArray();
  expect(
    largestGap(
      pull,
      weights.map((weight) => 0.5 * weight),
    ),
  ).toBeLessThan(1e-3);
  expect(weights[0]).toBeGreaterThan(1);
});

// Who rated what is random here, so learning from it can only cost a little.
it.each([
  [{ correlated: true, useWhoRated: false }, 0.3],
  [{}, 0.31],
])(
  'Gibbs sampling recovers a low-rank matrix to well within the noise: %j',
  async (params, limit) => {
    const random = new Random(12);
    const [users, items] = [150, 80].map((count) => table(count, 3, () => random.normal()));
    const truth = (user, item) => 3 + users[user][0] + dot(users[user], items[item]);
    const rows = table(150, 80, (user, item) =>
      random.uniform() < 0.4 ? truth(user, item) + 0.5 * random.normal() : null,
    );
    const model = await fit('bayesian-als', rows, { maxIter: 100, newItems: 'obscure', ...params });
    const errors = rows.flatMap((row, user) =>
      row.flatMap((seen, item) =>
        seen === null ? model.forUser(user).score(item) - truth(user, item) : [],
      ),
    );
    expect(Math.sqrt(dot(errors, errors) / errors.length)).toBeLessThan(limit);
  },
);
