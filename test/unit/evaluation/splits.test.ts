import { expect, it } from 'vitest';
import { hashIds } from '../../../src/core/pairHash';
import { loadDataset } from '../../../src/data/loadDataset';
import { RandomSplitter, testSplits } from '../../../src/evaluation/splits';
import { parseExperiment } from '../../../src/protocol/experiment';
import { entriesOf } from '../support/matrices';
import { writeRows, writeTastes } from '../support/tastes';

/** Each split's training and test rows, as sorted "user item" texts. */
async function splitsOf(file, split, seed = 1) {
  const dataset = await loadDataset({ file }, { seed }, {});
  const named = (matrix) =>
    dataset.userIds
      .flatMap((user, row) =>
        entriesOf(matrix, row).map(([item]) => `${user} ${dataset.itemIds[item]}`),
      )
      .sort();
  const makers = testSplits(
    dataset,
    parseExperiment({ data: { file }, split }).split,
    new RandomSplitter(dataset, seed, {}),
  );
  const splits = await Promise.all(makers.map((make) => make()));
  return splits.map(({ train, test }) => ({ train: named(train), test: named(test) }));
}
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
