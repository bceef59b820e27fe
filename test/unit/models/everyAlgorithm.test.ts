// One suite for every algorithm, on ratings and on counts, through the engine.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  ALGORITHM_NAMES,
  ALGORITHMS,
  defaultsFor,
  PARAMETERS,
} from '../../../src/protocol/algorithms';
import {
  genreOf,
  modelOf,
  quickParams,
  startEngine,
  writeRows,
  writeTastes,
} from '../support/tastes';
import { temporaryFolder } from '../support/shared';

const BASELINES = ['bias', 'popular', 'mean', 'trending', 'repeat'];
const EVERYONE = { for: 'users', count: 5, offset: 0, limit: 1000 };
/** What an approximate solver or a short chain may leave over, as a share of the top reason. */
const UNTRACED_SHARE = { als: 0.1, 'implicit-als': 0.1, hybrid: 0.1, 'bayesian-als': 1, stack: 1 };

const sumOf = (parts) => parts.reduce((sum, { amount }) => sum + amount, 0);

const CASES = ALGORITHM_NAMES.flatMap((algorithm) =>
  (ALGORITHMS[algorithm].needs === 'ratings' ? ['ratings'] : ['ratings', 'counts']).map((kind) => [
    algorithm,
    kind,
  ]),
);

function otherValue(name, value) {
  const setting = PARAMETERS[name];
  if (setting.kind === 'boolean') return !value;
  if (setting.kind === 'choice') return setting.choices.find((choice) => choice !== value);
  if (name === 'contentWeight') return value === 0.5 ? 0.2 : 0.5;
  if (setting.kind === 'integer') return 4;
  return value === 0 ? 0.5 : Math.max(setting.min, Math.min(setting.max, value * 5));
}

describe.each(CASES)('%s on %s', (algorithm, kind) => {
  const counts = kind === 'counts';
  const quick = quickParams(algorithm, 40);

  const needsUsers = ALGORITHMS[algorithm].needs === 'attributes';

  function writeUsers(folder) {
    const users = Array.from({ length: 90 }, (_, user) => [`u${user}`, `club ${'abc'[user % 3]}`]);
    if (needsUsers) writeRows(folder, 'users.csv', 'userId,club', [...users, ['a', 'club a']]);
  }

  async function trained(changes = {}) {
    const [api, data] = [startEngine(), writeTastes({ counts })];
    writeUsers(data.folder);
    const experiment = { data: { file: data.file }, algorithm, params: quick, ...changes };
    const run = await api.train({ experiment });
    return { api, ...data, experiment, run, model: modelOf(run) };
  }

  it.runIf(!BASELINES.includes(algorithm))(
    'finds the planted tastes, of old users and new',
    async () => {
      const { api, run, model } = await trained();
      const { metrics, baselines, predictsRatings } = run.report;
      expect(predictsRatings).toBe(!counts && !ALGORITHMS[algorithm].ranksOnly);
      if (predictsRatings) expect(metrics.rmse).toBeLessThan(0.8 * baselines.bias.rmse);
      else expect(metrics).not.toHaveProperty('rmse');
      expect(metrics.ndcg).toBeGreaterThan(baselines.popular.ndcg);

      const { rows } = await api.recommend({ model, ...EVERYONE, count: 2 });
      expect(
        rows.filter(({ user, item }) => genreOf(user) === genreOf(item)).length / rows.length,
      ).toBeGreaterThan(0.9);

      // It knows a new user by their attributes, and not by their history.
      if (needsUsers) return;
      const liked = ['i1', 'i4', 'i7', 'i10'].map((itemId) => ({
        itemId,
        rating: counts ? 30 : 5,
      }));
      const disliked = predictsRatings
        ? ['i0', 'i2', 'i3', 'i5'].map((itemId) => ({ itemId, rating: 2 }))
        : [];
      const { recommendations } = await api.profile({
        model,
        person: { ratings: [...liked, ...disliked] },
        count: 3,
      });
      expect(recommendations.map(({ item }) => genreOf(item))).toEqual([1, 1, 1]);
    },
  );

  it('gives lists, predictions and explanations that agree', async () => {
    const { api, model, rows: ratings, run } = await trained();
    const { rows } = await api.recommend({ model, ...EVERYONE });
    const seen = new Set(ratings.map(([user, item]) => `${user} ${item}`));
    expect(rows.filter(({ user, item }) => seen.has(`${user} ${item}`))).toEqual([]);

    const person = { userId: 'u5' };
    const { recommendations } = await api.profile({ model, person, count: 5 });
    expect(rows.filter(({ user }) => user === 'u5').map(({ item }) => item)).toEqual(
      recommendations.map(({ item }) => item),
    );
    for (const { item: itemId, rawScore, score } of recommendations) {
      if (run.report.predictsRatings) expect(score).toBe(Math.min(5, Math.max(1, rawScore)));
      expect((await api.predict({ model, ...person, itemId })).rawScore).toBeCloseTo(rawScore, 4);
      const { contributions } = await api.explain({ model, person, itemId });
      for (const { item } of contributions) expect(seen).toContain(`u5 ${item}`);
    }

    const [best] = await api.bestUsers({ model, itemId: 'i7', count: 1 });
    const others = Array.from({ length: 90 }, (_, user) => `u${user}`).filter(
      (user) => !seen.has(`${user} i7`),
    );
    const scores = await Promise.all(
      others.map((userId) => api.predict({ model, userId, itemId: 'i7' })),
    );
    expect(best.rawScore).toBeCloseTo(Math.max(...scores.map(({ rawScore }) => rawScore)), 4);
  });

  it('accounts for a score without the remainder, for old users and new', async () => {
    const { api, model } = await trained();
    const ratings = [1, 4, 7, 0, 2].map((item) => ({
      itemId: `i${item}`,
      rating: 5 - 2 * Math.abs((item % 3) - 1),
    }));
    const known = Array.from({ length: 30 }, (_, user) => ({ userId: `u${user}` }));
    for (const person of [...known, { ratings }]) {
      const { recommendations } = await api.profile({ model, person, count: 2 });
      for (const { item: itemId, rawScore } of recommendations) {
        const { terms, contributions, additive } = await api.explain({ model, person, itemId });
        // Only a logistic regression may decline to add up.
        expect(additive).toBe(!(counts && ['content', 'hybrid'].includes(algorithm)));
        if (!additive) continue;
        expect(sumOf([...terms, ...contributions])).toBeCloseTo(rawScore, 4);
        // The remainder is whatever makes that sum right, so the rest must come close without it.
        const named = terms.filter(({ label }) => !label.startsWith('Not traced'));
        const share = 'userId' in person ? (UNTRACED_SHARE[algorithm] ?? 0) : 0;
        expect(Math.abs(rawScore - sumOf([...named, ...contributions]))).toBeLessThan(
          1e-4 + share * Math.abs(contributions[0]?.amount ?? 0),
        );
      }
    }
  });

  it('falls back for strangers, and says so', async () => {
    const { api, model } = await trained();
    for (const [userId, itemId] of [
      ['nobody', 'i1'],
      ['u1', 'nothing'],
      ['nobody', 'nothing'],
    ]) {
      const { prediction, fallback } = await api.predict({ model, userId, itemId });
      expect(Number.isFinite(prediction)).toBe(true);
      expect(fallback).toMatch(/Unknown .*"no(body|thing)"/);
    }
    const { recommendations, findings } = await api.profile({
      model,
      person: { userId: 'nobody' },
      count: 3,
    });
    expect(recommendations).toHaveLength(3);
    expect(findings[0].code).toBe('unknown-user');
  });

  it('is the same on one thread, and after saving and loading with the data gone', async () => {
    const { api, model, experiment, file, folder } = await trained({ threads: 3 });
    const expected = await api.recommend({ model, ...EVERYONE });
    const single = await api.train({ experiment: { ...experiment, threads: 1 } });
    const path = join(folder, 'saved.recmodel');
    await api.saveModel({ model: modelOf(single), path });
    rmSync(file);
    expect(await startEngine().recommend({ model: { kind: 'file', path }, ...EVERYONE })).toEqual(
      expected,
    );
  });

  it('changes with every one of its parameters', async () => {
    const { api, run, experiment, folder } = await trained();
    // A cold row gives the cold-start strategy work to do. Clipping and the catalogue's
    // further columns have their own tests.
    const testFile = writeRows(
      folder,
      'held.csv',
      `userId,movieId,${counts ? 'plays' : 'rating'}`,
      [['stranger', 'i1', 3]],
    );
    const outcome = async (params) => {
      const other = await api.train({ experiment: { ...experiment, params, split: { testFile } } });
      const { rows } = await api.recommend({
        model: modelOf(other),
        ...EVERYONE,
        includeSeen: algorithm === 'repeat',
      });
      const cold = await api.predict({ model: modelOf(other), userId: 'stranger', itemId: 'i1' });
      return JSON.stringify([other.report.metrics, rows, cold]);
    };
    const { params } = run.report;
    const usual = await outcome(params);
    for (const name of Object.keys(defaultsFor({ algorithm }, counts)).filter(
      (key) => key !== 'clip' && key !== 'allColumns',
    )) {
      const base =
        name !== 'contentWeight' && algorithm === 'hybrid'
          ? { ...params, contentWeight: 0.5 }
          : params;
      const before = base === params ? usual : await outcome(base);
      expect(await outcome({ ...base, [name]: otherValue(name, params[name]) }), name).not.toBe(
        before,
      );
    }
  });

  it.each([
    ['one rating', [['a', 'i1', 4]]],
    ['one user', [1, 2, 3, 4, 5, 6, 7, 8].map((item) => ['a', `i${item}`, 1 + (item % 5)])],
    [
      'constant values',
      Array.from({ length: 200 }, (_, row) => [`u${row % 23}`, `i${row % 17}`, 3]),
    ],
    ['all zeros', Array.from({ length: 200 }, (_, row) => [`u${row % 23}`, `i${row % 17}`, 0])],
    [
      'values of a billion',
      Array.from({ length: 200 }, (_, row) => [`u${row % 23}`, `i${row % 17}`, row % 3 ? 1 : 1e9]),
    ],
  ])('stays finite on %s', async (_, rows) => {
    const [api, { folder }] = [startEngine(), writeTastes({ folder: temporaryFolder(), users: 1 })];
    writeUsers(folder);
    const file = writeRows(
      folder,
      'ratings.csv',
      'userId,movieId,rating,timestamp',
      rows.map((row) => [...row, 1.5e9]),
    );
    const run = await api.train({
      experiment: { data: { file, feedback: kind }, algorithm, params: quick },
    });
    expect(JSON.parse(JSON.stringify(run.report))).toEqual(run.report);
    const { rawScore } = await api.predict({
      model: modelOf(run),
      userId: rows[0][0],
      itemId: 'i1',
    });
    expect(Number.isFinite(rawScore)).toBe(true);
  });
});
