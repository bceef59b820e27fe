import { expect, it } from 'vitest';
import { hashIds } from '../../../src/core/pairHash';
import { loadDataset } from '../../../src/data/loadDataset';
import { testSplits } from '../../../src/evaluation/splits/testSplits';
import { validationFolds } from '../../../src/evaluation/splits/validationSplits';
import { parseExperiment } from '../../../src/protocol/experiment';
import { entriesOf } from '../support/matrices';
import { temporaryFolder } from '../support/shared';
import { writeRows, writeTastes } from '../support/tastes';

const named = ({ userIds, itemIds }, matrix, describe = (pair) => pair) =>
  userIds
    .flatMap((user, row) =>
      entriesOf(matrix, row).map(([item, value]) => describe(`${user} ${itemIds[item]}`, value)),
    )
    .sort();

async function plan(file, split, { seed = 1, includeSeen = false, ...data } = {}) {
  const experiment = parseExperiment({ data: { file, ...data }, split });
  const dataset = await loadDataset(experiment.data, { seed }, {});
  return testSplits(dataset, experiment, { seed, includeSeen, job: {} });
}

/** Each split's training and test rows, as sorted "user item" texts. */
async function sidesOf(folds, describe) {
  const splits = await Promise.all(folds.map((make) => make()));
  return splits.map(({ train, test }) => ({
    train: named(train, train.ratings, describe),
    test: named(train, test, describe),
  }));
}
const splitsOf = async (file, split, seed = 1) =>
  sidesOf((await plan(file, split, { seed })).folds);
const pairs = (rows) => rows.map(([user, item]) => `${user} ${item}`).sort();

it('hashes ids by the standard CRC-32, which Spark has too', () => {
  expect([...hashIds(['123456789', 'é'])]).toEqual([0xcbf43926, 0x0e048d3e]);
});

it('holds out a seeded share, whatever the order of the file', async () => {
  const { file, rows, folder } = writeTastes();
  const [split] = await splitsOf(file, {});
  expect([...split.train, ...split.test].sort()).toEqual(pairs(rows));
  expect(split.test.length / rows.length).toBeCloseTo(0.2, 1);
  const reversed = writeRows(
    folder,
    'reversed.csv',
    'userId,movieId,rating,timestamp',
    rows.toReversed(),
  );
  expect(await splitsOf(reversed, {})).toEqual([split]);
  expect(await splitsOf(file, {}, 2)).not.toEqual([split]);
});

it('holds out every row exactly once over k folds', async () => {
  const { file, rows } = writeTastes();
  const folds = await splitsOf(file, { method: 'k-fold', folds: 4 });
  expect(folds).toHaveLength(4);
  expect(folds.flatMap(({ test }) => test).sort()).toEqual(pairs(rows));
});

it('holds out what comes after a moment in time', async () => {
  const { file, rows } = writeTastes();
  const [byShare] = await splitsOf(file, { method: 'time' });
  expect(byShare.test).toEqual(
    pairs(rows.toSorted((a, b) => a[3] - b[3]).slice(Math.floor(0.8 * rows.length))),
  );
  const [byDate] = await splitsOf(file, { method: 'time', cutoff: '2017-10-01' });
  expect(byDate.test).toEqual(pairs(rows.filter((row) => row[3] >= 1_506_816_000)));
  await expect(splitsOf(file, { method: 'time', cutoff: '2030-01-01' })).rejects.toThrow(
    /No rating dates from 2030/,
  );
});

it("holds out each user's latest row", async () => {
  const { file, rows } = writeTastes();
  const latest = rows.filter(
    ([user, , , time]) => !rows.some((other) => other[0] === user && other[3] > time),
  );
  expect((await splitsOf(file, { method: 'leave-last-out' }))[0].test).toEqual(pairs(latest));
});

it('refuses to split by time without timestamps', async () => {
  const { rows, folder } = writeTastes();
  const file = writeRows(
    folder,
    'untimed.csv',
    'user,item,rating',
    rows.map((row) => row.slice(0, 3)),
  );
  await expect(splitsOf(file, { method: 'time' })).rejects.toThrow(/needs timestamps/);
});

const logOf = (rows) => writeRows(temporaryFolder(), 'log.csv', 'user,item,plays,time', rows);
const day = (number) => `2024-01-${String(number).padStart(2, '0')}`;
const REPEATS = [
  ['a', 'x', 4, day(20)],
  ['a', 'x', 1, day(1)],
  ['a', 'y', 8, day(15)],
  ['a', 'x', 2, day(2)],
  ['b', 'y', 1, day(3)],
  ['b', 'x', 5, day(16)],
  ['b', 'x', 5, day(16)],
];
const byDate = { method: 'time', cutoff: day(10) };
const valued = async (split, options) =>
  (
    await sidesOf(
      (await plan(logOf(REPEATS), split, options)).folds,
      (pair, value) => `${pair} ${value}`,
    )
  )[0];

it('merges repeats after the split, each side by itself', async () => {
  const train = ['a x 3', 'b y 1'];
  expect(await valued(byDate)).toEqual({ train, test: ['a y 8', 'b x 10'] });
  expect(await valued(byDate, { includeSeen: true })).toEqual({
    train,
    test: ['a x 4', 'a y 8', 'b x 10'],
  });
  expect(await valued({ method: 'leave-last-out' }, { includeSeen: true })).toEqual({
    train: ['a x 3', 'a y 8', 'b y 1'],
    test: ['a x 4', 'b x 10'],
  });
});

it('lets no later event carry a pair over the threshold, or a user over the minimum', async () => {
  expect((await valued(byDate, { binarize: 3 })).train).toEqual(['a x 1']);
  await expect(valued(byDate, { binarize: 4 })).rejects.toThrow(/No rating dates before/);
  const later = { ...byDate, cutoff: day(16) };
  expect((await valued(later, { minUserRatings: 2, includeSeen: true })).train).toEqual([
    'a x 3',
    'a y 8',
  ]);
});

it('cuts each validation fold in time from what the last one left', async () => {
  const rows = Array.from({ length: 25 }, (_, at) => ['a', `i${10 + at}`, 2, day(at + 1)]);
  const train = await loadDataset({ file: logOf(rows) }, { seed: 1 }, {});
  const folds = validationFolds(train, 'time', { folds: 2 }, { seed: 1, job: {} });
  expect(await sidesOf(folds)).toEqual([
    { train: pairs(rows.slice(0, 20)), test: pairs(rows.slice(20)) },
    { train: pairs(rows.slice(0, 16)), test: pairs(rows.slice(16, 20)) },
  ]);
});

it('splits a log by time, unless too few users come back, and ratings at random', async () => {
  const methodFor = async (file) => (await plan(file, { method: 'auto' })).summary.method;
  const visits = (timeOf) =>
    logOf(
      Array.from({ length: 300 }, (_, at) => [
        `u${Math.floor(at / 3)}`,
        `i${at % 7}`,
        2,
        timeOf(at),
      ]),
    );
  expect(await methodFor(writeTastes({ counts: true }).file)).toBe('time');
  expect(await methodFor(visits((at) => 1.5e9 + at))).toBe('leave-last-out');
  expect(await methodFor(visits(() => 1.5e9))).toBe('random');
  expect(await methodFor(writeTastes().file)).toBe('random');
});
