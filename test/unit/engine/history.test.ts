import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../../src/protocol/algorithms';
import { describeWithShared, shared, temporaryFolder } from '../support/shared';
import { writeShop } from '../support/shop';
import { codesOf, modelOf, startEngine, writeRows, writeTastes } from '../support/tastes';

const PAGE = { for: 'users', count: 10, offset: 0, limit: 1000 };
const itemsOf = (rows, userId) =>
  rows.filter(({ user }) => user === userId).map(({ item }) => item);

async function trained(data, changes = {}) {
  const api = startEngine();
  const run = await api.train({ experiment: { data, split: { method: 'none' }, ...changes } });
  const model = modelOf(run);
  return { api, model, lists: (request) => api.recommend({ model, ...PAGE, ...request }) };
}

/** The share of some users' lists that comes back for new users with the very same rows. */
async function shareOfTwins({ file, header, rows }, changes) {
  const { lists } = await trained({ file }, changes);
  const ids = [...new Set(rows.map(([user]) => user))].slice(0, 20);
  const twins = rows.filter(([user]) => ids.includes(user)).map((row) => `twin-${row}`);
  const history = { file: writeRows(temporaryFolder(), 'twins.csv', header, twins) };
  const [known, fresh] = [await lists({ ids }), await lists({ history })];
  const same = known.rows.filter(({ user, item }) =>
    itemsOf(fresh.rows, `twin-${user}`).includes(item),
  );
  expect(fresh.rows).toHaveLength(known.rows.length);
  return same.length / known.rows.length;
}

const needing = (...needs) =>
  ALGORITHM_NAMES.filter((name) => [undefined, ...needs].includes(ALGORITHMS[name].needs));

it.each(needing('catalogue', 'times', 'repeats'))(
  "%s gives a known user's list to a new user with the same log",
  async (algorithm) => {
    const shop = { ...writeShop({ users: 100 }), header: 'user,item,time' };
    const includeSeen = ALGORITHMS[algorithm].needs === 'repeats';
    expect(await shareOfTwins(shop, { algorithm, includeSeen })).toBeGreaterThan(0.9);
  },
);

describeWithShared('on MovieLens', () => {
  // These are the models that solve for a new user. Bayesian ALS samples a known user's factors.
  it.each([
    ['als', 0.95],
    ['bayesian-als', 0.75],
  ])(
    "%s gives a known user's list to a new user with the same ratings",
    { timeout: 120_000 },
    async (algorithm, least) => {
      const file = shared('data', 'ml-latest-small-2018', 'ratings.csv');
      const [header, ...lines] = readFileSync(file, 'utf8').trim().split(/\r?\n/);
      const rows = lines.map((line) => line.split(','));
      expect(await shareOfTwins({ file, header, rows }, { algorithm })).toBeGreaterThan(least);
    },
  );
});

/** Everyone takes four items in a row, so that item n is followed by item n + 1. */
function trainedOnChains(changes) {
  const rows = Array.from({ length: 480 }, (_, at) => {
    const [user, step] = [at >> 2, at % 4];
    return [`u${user}`, `i${(user + step) % 30}`, 1.7e9 + 86_400 * step];
  });
  const file = writeRows(temporaryFolder(), 'orders.csv', 'user,item,time', rows);
  return trained({ file }, { algorithm: 'follows', params: { memory: 0.5 }, ...changes });
}

it('serves the users that the file has from it, and others from what is stored', async () => {
  const { file, folder, rows } = writeShop({ users: 100 });
  const { api, model, lists } = await trained({ file }, { algorithm: 'follows' });
  const swapped = rows.filter(([user]) => user === 'u2').map(([, ...rest]) => ['u1', ...rest]);
  const events = [...swapped, ['new', 'i3', 1.8e9], ['new', 'gone', 1.8e9]];
  const history = { file: writeRows(folder, 'today.csv', 'user,item,time', events) };
  const stored = (await lists({})).rows;

  const mixed = await lists({ history, ids: ['u3', 'u1'] });
  expect(mixed.rows[0].user).toBe('u3');
  expect(itemsOf(mixed.rows, 'u3')).toEqual(itemsOf(stored, 'u3'));
  expect(itemsOf(mixed.rows, 'u1')).toEqual(itemsOf(stored, 'u2'));
  expect(codesOf(mixed)).toEqual(['unknown-history-items']);
  expect((await lists({ history })).total).toBe(2);
  expect((await lists({ history, everyone: true })).total).toBe(101);

  const scoreOf = async (request) =>
    (await api.predict({ model, itemId: 'i5', ...request })).rawScore;
  expect(await scoreOf({ userId: 'u1', history })).toBeCloseTo(await scoreOf({ userId: 'u2' }), 6);
});

it('follows the latest event, by time or else by order, from a file or from memory', async () => {
  const [{ api, model, lists }, folder] = [await trainedOnChains(), temporaryFolder()];
  const fromFile = async (header, rows) =>
    (await lists({ history: { file: writeRows(folder, 'h.csv', header, rows) } })).rows[0].item;
  const fromMemory = async (history) =>
    (await api.profile({ model, person: { history }, count: 1 })).recommendations[0].item;
  expect(await fromFile('user,item', ['x,i10', 'x,i2'])).toBe('i3');
  expect(await fromFile('user,item,time', ['x,i10,2024-05-02', 'x,i2,2024-05-01'])).toBe('i11');
  expect(await fromMemory([{ itemId: 'i2' }, { itemId: 'i10' }])).toBe('i11');
  const timed = [
    { itemId: 'i2', time: '2024-05-02' },
    { itemId: 'i10', time: 1.7e9 },
  ];
  expect(await fromMemory(timed)).toBe('i3');
});

it('weighs fresh events as those of its own file, however few they are', async () => {
  const folder = temporaryFolder();
  const log = writeShop({ users: 60 }).rows.map((row, at) => [
    ...row,
    at % 4 ? 'view' : 'purchase',
  ]);
  const data = { file: writeRows(folder, 'log.csv', 'user,item,time,event', log) };
  const { api, model, lists } = await trained({ ...data, eventWeights: { purchase: 7 } });
  const events = [
    { itemId: 'i1', type: 'purchase' },
    { itemId: 'i2', type: 'view' },
  ];
  const profile = await api.profile({ model, person: { history: events }, count: 10 });
  expect(profile.favourites).toMatchObject([
    { item: 'i1', rating: 7 },
    { item: 'i2', rating: 1 },
  ]);
  const file = writeRows(folder, 'h.csv', 'user,item,event', ['x,i1,purchase', 'x,i2,view']);
  expect(itemsOf((await lists({ history: { file } })).rows, 'x')).toEqual(
    profile.recommendations.map(({ item }) => item),
  );
});

describe('a basket', () => {
  it('gives what goes with its items, in whatever order they are, and never themselves', async () => {
    const { lists } = await trainedOnChains({ includeSeen: true });
    const [first, second] = await Promise.all(
      [
        ['i2', 'i10'],
        ['i10', 'i2'],
      ].map(async (basket) => itemsOf((await lists({ basket })).rows, 'basket')),
    );
    expect(first).toEqual(second);
    expect(first).toEqual(expect.arrayContaining(['i3', 'i11']));
    expect(first.filter((item) => item === 'i2' || item === 'i10')).toEqual([]);
  });

  it('of unknown items says that it falls back', async () => {
    const { lists } = await trained({ file: writeShop({ users: 60 }).file }, { algorithm: 'ease' });
    const answer = await lists({ basket: ['nothing'] });
    expect(answer.rows).toHaveLength(10);
    expect(codesOf(answer)).toEqual(['unknown-history-items', 'unknown-user']);
  });
});

describe('a file of pairs', () => {
  it('gets an answer for every row, in order, with each fallback labelled', async () => {
    const { file, folder } = writeTastes();
    const { api, model } = await trained({ file });
    const asked = [
      ['u5', 'i1'],
      ['u2', 'i7'],
      ['who', 'i1'],
      ['u5', 'what'],
      ['', 'i2'],
      ['u5', 'i1'],
    ];
    const lines = asked.map(([user, item]) => [item, user]);
    const pairs = { file: writeRows(folder, 'pairs.csv', 'movieId,userId', lines) };
    const { rows, total } = await api.predictPairs({ model, pairs, offset: 0, limit: 99 });
    expect([total, rows.map(({ user, item }) => [user, item])]).toEqual([6, asked]);
    expect(rows[4]).toMatchObject({ prediction: null, fallback: 'Line 6: no user id.' });
    for (const { user: userId, item: itemId, ...answer } of rows.toSpliced(4, 1))
      expect(await api.predict({ model, userId, itemId })).toMatchObject(answer);
    expect(rows.map(({ fallback }) => fallback !== null)).toEqual([
      false,
      false,
      true,
      true,
      true,
      false,
    ]);
    expect((await api.predictPairs({ model, pairs, offset: 3, limit: 2 })).rows).toEqual(
      rows.slice(3, 5),
    );

    const path = join(folder, 'out.json');
    for (let again = 0; again < 2; again++) await api.exportPredictions({ model, pairs, path });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(rows);
    await expect(
      api.exportPredictions({ model, pairs, path: pairs.file, overwrite: true }),
    ).rejects.toThrow(/one of the input files/);
  });

  it.each([
    ['no header', 'u1,i2\n'],
    ['tabs, and other columns', 'note\tuser\titem\nhello\tu1\ti2\n'],
    ['JSON lines', '{"userId":"u1","movieId":"i2"}\n'],
  ])('may have one row, with %s', async (_, text) => {
    const { file, folder } = writeTastes();
    const { api, model } = await trained({ file }, { algorithm: 'bias' });
    const pairs = { file: writeRows(folder, 'pairs.txt', text.trim(), []) };
    const { rows } = await api.predictPairs({ model, pairs, offset: 0, limit: 9 });
    expect(rows).toMatchObject([{ user: 'u1', item: 'i2', fallback: null }]);
  });
});
