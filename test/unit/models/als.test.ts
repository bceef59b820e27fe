import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { rowOf } from '../../../src/core/sparse';
import { fitRows, dot, largestGap, randomRows, table, useCompute } from '../support/matrices';

const compute = useCompute();

function fit(rows, params, preset, context = compute) {
  return fitRows(rows, { algorithm: 'als', preset, params }, context);
}

describe("Spark's synthetic cases", () => {
  it.each([
    [1, 0, 1, 1e-5, 0.001],
    [1, 0, 2, 1e-5, 0.001],
    [1, 0.01, 1, 0.01, 0.02],
    [1, 0.01, 2, 0.01, 0.02],
    [2, 0.01, 2, 0.01, 0.03],
    [2, 0.01, 3, 0.01, 0.03],
  ])('true rank %i, noise %f, fitted rank %i', async (trueRank, noise, rank, regParam, limit) => {
    const random = new Random(11);
    const [users, items] = [20, 40].map((count) =>
      table(count, trueRank, () => 2 * random.uniform() - 1),
    );
    const draws = table(20, 40, () => random.uniform());
    const rows = table(20, 40, (user, item) =>
      draws[user][item] < 0.6 ? dot(users[user], items[item]) + noise * random.normal() : null,
    );
    const model = await fit(rows, { rank, regParam }, 'spark');
    const errors = draws.flatMap((row, user) =>
      row.flatMap((draw, item) =>
        draw >= 0.6 && draw < 0.9
          ? model.forUser(user).score(item) - dot(users[user], items[item])
          : [],
      ),
    );
    expect(Math.sqrt(dot(errors, errors) / errors.length)).toBeLessThan(limit);
  });
});

const ROWS = randomRows(3, 40, 30);
const EXACT = { rank: 6, regParam: 0.5, solver: 'cholesky' };
const VARIANTS = {
  biased: EXACT,
  'min-max scaled, without biases': { ...EXACT, scaling: 'min-max', biases: false, regParam: 0.05 },
  nonnegative: { ...EXACT, nonnegative: true },
  implicit: { ...EXACT, implicitPrefs: true, alpha: 2, logCounts: true },
};

describe.each(Object.keys(VARIANTS))('%s', (variant) => {
  it('folds a known history in to the very factors that training gave it', async () => {
    const model = await fit(ROWS, VARIANTS[variant]);
    const [trained, folded] = [new Float32Array(30), new Float32Array(30)];
    model.forUser(30).scoreAll(trained);
    model.forHistory(rowOf(model.data.ratings, 30)).scoreAll(folded);
    expect(largestGap(trained, folded)).toBeLessThan(1e-3);
  });

  it('traces the whole of a score to biases and ratings', async () => {
    const { terms } = (await fit(ROWS, VARIANTS[variant])).forUser(30).explain(4);
    expect(terms.find(({ label }) => label.startsWith('Not traced')).amount).toBeCloseTo(0, 3);
  });

  it('has identical factors on one thread and on two', async () => {
    const params = { ...VARIANTS[variant], solver: 'cg' };
    const rows = randomRows(4, 2500, 40);
    expect((await fit(rows, params, undefined, { ...compute, threads: 1 })).tensors).toEqual(
      (await fit(rows, params)).tensors,
    );
  });
});

it.each(['z-score', 'min-max'])(
  '%s scaling makes the fit independent of the rating scale',
  async (scaling) => {
    const stretched = ROWS.map((row) =>
      row.map((rating) => (rating === null ? null : 20 * rating + 100)),
    );
    const [small, large] = await Promise.all(
      [ROWS, stretched].map((rows) => fit(rows, { ...EXACT, scaling, regParam: 0.2 })),
    );
    expect(large.forUser(30).score(2)).toBeCloseTo(20 * small.forUser(30).score(2) + 100, 2);
  },
);

it('keeps every factor at zero or above when asked', async () => {
  const { tensors } = await fit(ROWS, { rank: 12, nonnegative: true }, 'spark');
  expect(Math.min(...tensors.userFactors, ...tensors.itemFactors)).toBe(0);
});

it('clips predictions to the scale unless told not to', async () => {
  const [clipping, plain] = await Promise.all(
    [true, false].map((clip) => fit(ROWS, { ...EXACT, clip })),
  );
  expect([clipping.clipped(7), clipping.clipped(-1), plain.clipped(7), plain.onScale(7)]).toEqual([
    5, 1, 7, 5,
  ]);
});

it.each([
  { rank: 100, regParam: 0, solver: 'cholesky' },
  { rank: 100, regParam: 0, biasRegParam: 0, solver: 'cg' },
  { rank: 50, regParam: 0, nonnegative: true, solver: 'cg' },
  { rank: 50, regParam: 0, nonnegative: true, solver: 'cholesky' },
  { rank: 50, regParam: 0, implicitPrefs: true, alpha: 1e9, logCounts: false, solver: 'cholesky' },
  { rank: 5, regParam: 1, maxIter: 0 },
])('gives finite scores or names the setting for %o', async (params) => {
  const outcome = await fit(ROWS, params).then(
    (model) => String(model.forUser(30).score(2)),
    (error) => error.message,
  );
  expect(outcome).toMatch(/^-?\d|regParam/);
});

it.each([false, true])(
  'stays near the scale with regParam 0 (nonnegative: %s)',
  async (nonnegative) => {
    const model = await fit(
      randomRows(5, 120, 80),
      { rank: 20, regParam: 0, nonnegative },
      'spark',
    );
    const scores = [...model.known('users')].flatMap((user) =>
      Array.from(model.known('items'), (item) => model.forUser(user).score(item)),
    );
    expect(Math.sqrt(dot(scores, scores) / scores.length)).toBeLessThan(10);
  },
);

it('credits a rating with what the score loses when that rating is zero', async () => {
  const model = await fit(ROWS, { rank: 6 }, 'spark');
  const { columns, values } = rowOf(model.data.ratings, 30);
  const taste = model.forUser(30);
  const losses = Array.from(values, (_, at) => {
    const without = { columns, values: values.map((value, other) => (other === at ? 0 : value)) };
    return taste.score(4) - model.forHistory(without).score(4);
  });
  expect(largestGap(taste.explain(4).amounts, losses)).toBeLessThan(1e-4);
});

it.each(['cholesky', 'cg'])('never serves a fit that overflowed in %s', async (solver) => {
  const huge = ROWS.map((row) => row.map((rating) => rating && rating * 1e37));
  await expect(fit(huge, { rank: 4, solver }, 'spark')).rejects.toThrow(/overflowed.*regParam/);
});
