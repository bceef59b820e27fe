// Spark and the local reader must keep the same rows and hold out the same ones.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadDataset } from '../../src/data/loadDataset';
import { planForSpark } from '../../src/engine/onSpark/plan';
import * as onSpark from '../../src/engine/onSpark/splits';
import { Holdout } from '../../src/evaluation/metrics/holdout';
import { testSplits } from '../../src/evaluation/splits/testSplits';
import { validationFolds } from '../../src/evaluation/splits/validationSplits';
import { parseExperiment } from '../../src/protocol/experiment';
import { writeParts } from '../../src/spark/parquetFolder';
import { SparkSession } from '../../src/spark/session';
import { SQL_SETTINGS, sqlText } from '../../src/spark/sql';
import { describeWithShared, shared } from '../unit/support/shared';
import { orders, spark, tastes, writeFiles } from './support';

let session, finish, ended;
beforeAll(async () => {
  session = await new Promise((started) => {
    const hold = (opened) => new Promise((resolve) => started(opened, (finish = resolve)));
    ended = SparkSession.during(spark, {}, {}, hold);
  });
  await session.ask('configure', { options: SQL_SETTINGS });
}, 600_000);
afterAll(() => (finish(), ended));

/** A condition that holds for exactly the entries of a matrix, values included. */
function among({ offsets, columns, values }, { userIds, itemIds }) {
  const rows = userIds.flatMap((userId, user) =>
    Array.from(columns.subarray(offsets[user], offsets[user + 1]), (item, at) =>
      sqlText(`${userId} ${itemIds[item]} ${Math.round(values[offsets[user] + at] * 100)}`),
    ),
  );
  return `concat_ws(' ', user, item, int(round(rating * 100))) IN (${rows.join()})`;
}

async function glimpse(uri) {
  const file = writeFiles({})('head');
  return { location: uri, file, ...(await session.ask('head', { uri, to: file })) };
}

async function expectSameSplit({ id, size }, local) {
  expect(size).toEqual(new Holdout(local, {}).size);
  const count = (view, matrix) => `(SELECT count_if(${among(matrix, local.train)}) FROM ${view})`;
  const sql = `SELECT ${count('train', local.train.ratings)}, ${count('test', local.test)}`;
  expect(await session.ask('query', { split: id, sql })).toEqual([size.train, size.test]);
}

/** Compares the last test fold, and the last validation fold if there is a search. */
async function expectSameRows(input, locate = (path) => path) {
  const experiment = parseExperiment(input);
  const { data, split, seed, tuning, includeSeen = false } = experiment;
  const dataset = await loadDataset(data, { seed, testFile: split.testFile }, {});
  const task = { seed, includeSeen, job: {} };
  const { summary, folds } = testSplits(dataset, experiment, task);
  const local = await folds.at(-1)();

  const asked = { ...experiment, data: { ...data, file: locate(data.file) } };
  const plan = await planForSpark(asked, {}, glimpse);
  const { rows, whole } = await session.ask('read', { rules: plan.rules, includeSeen });
  expect(rows).toMatchObject({ skipped: dataset.skippedRows, merged: dataset.mergedDuplicates });
  expect(whole.size.train).toBe(dataset.ratings.values.length);
  const run = { asked, plan, session, whole, job: {} };
  const splits = await onSpark.testSplits(run);
  expect(splits.summary).toEqual(summary);
  await expectSameSplit(splits.folds.at(-1), local);
  if (tuning) {
    const ours = await onSpark.validationFolds(run, splits);
    const theirs = validationFolds(local.train, summary.validation, tuning, task);
    expect(ours).toHaveLength(theirs.length);
    await expectSameSplit(ours.at(-1), await theirs.at(-1)());
  }
  return { ...rows, ...splits.folds.at(-1).size, ratings: whole.size.train, ...summary };
}

const rows = tastes(25, 16);
const repeats = rows
  .slice(0, 60)
  .map((row, at) => ({ ...row, rating: 1, time: row.time + ((at % 3) - 1) * 86_400 }));

test('an awkward CSV, with repeats and filters, split by time', async () => {
  const note = "it's ${a} \\ `b`";
  const line = ({ user, item, rating, time }) => {
    const [year, month, day] = new Date(time * 1000).toJSON().split(/[-T]/);
    const value = String(rating).replace('.', ',');
    return `0${user}; ${item} ;${value};${day}.${month}.${year};"${item === 3 ? note : 'a;b'}"`;
  };
  const bad = ['01;2;;01.01.2020;a', ';2;3;01.01.2020;a', '01;NA;3;01.01.2020;a'];
  const lines = ['user;item;rating;date;odd `name', ...[...rows, ...repeats].map(line), ...bad];
  const at = writeFiles({ 'a [1] b.csv': lines });
  const data = {
    file: at('a [1] b.csv'),
    where: [`5 != "${note}"`, 'date >= 2020-10-01'],
    dropValues: [2],
  };
  const counts = await expectSameRows({ data, split: { method: 'time' } });
  expect([counts.skipped, counts.merged > 0]).toEqual([3, true]);
});

test("a spreadsheet's days, and a catalogue in a notation of its own", async () => {
  const line = ({ user, item, rating }, at) => `${user},${item},${rating},${44_000 + at}`;
  const items = [...new Set(rows.map(({ item }) => item))].map(
    (item, at) => `${item}.0;Film ${item};${at % 4 ? '1.200,5' : '3,5'};${13 + at}/01/2021`,
  );
  const at = writeFiles({
    'ratings.csv': ['user,item,rating,date', ...rows.map(line)],
    'items.csv': ['id;title;price;released', ...items],
  });
  const data = { file: at('ratings.csv'), where: ['price > 1000', 'released > 2021-01-15'] };
  const counts = await expectSameRows({ data, split: { method: 'time', cutoff: '2020-09-01' } });
  expect(counts.ratings).toBeLessThan(rows.length * 0.8);
});

test('nested JSON with long ids, sampled and pruned, leaving the last out', async () => {
  const line = ({ user, item, rating, time }) =>
    `{"by":{"user":90071992547409${user + 10}1},"item":${item},"rating":${rating},"time":${time}000}`;
  const at = writeFiles({ 'ratings.jsonl': [...rows, ...repeats].map(line) });
  const limits = { sample: 0.8, minUserRatings: 5, minItemRatings: 7, duplicates: 'mean' };
  const data = { file: at('ratings.jsonl'), userCol: 'by.user', ...limits };
  await expectSameRows({ data, split: { method: 'leave-last-out' } });
});

test.each([
  ['path', (path) => path],
  ['URI', (path) => `file:${path}`],
])('a Parquet folder named by %s, binarized, in folds', async (_, locate) => {
  const at = writeFiles({});
  const column = (name, type) => ({
    schema: [{ name, type, repetition_type: 'REQUIRED' }],
    valueAt: (row) => rows[row][name],
  });
  const columns = [column('user', 'INT32'), column('item', 'INT32'), column('rating', 'DOUBLE')];
  await writeParts(at('ratings'), columns, rows.length, {});
  const data = { file: at('ratings'), binarize: 3 };
  await expectSameRows({ data, split: { method: 'k-fold', folds: 2 }, seed: 7 }, locate);
});

test('text split at spaces, with a test file that overlaps', async () => {
  const lines = rows.map(({ user, item, rating }) => `${user}  ${item} ${rating}`);
  const at = writeFiles({ 'train.txt': lines.slice(0, 150), 'test.txt': lines.slice(140) });
  const split = { testFile: at('test.txt') };
  const counts = await expectSameRows({ data: { file: at('train.txt') }, split });
  expect(counts.repeats).toBe(10);
});

test('a log that is summed, binarized and pruned on each side, with rolling folds', async () => {
  const at = writeFiles({ 'orders.csv': orders() });
  const data = { file: at('orders.csv'), binarize: 3, minUserRatings: 4, minItemRatings: 3 };
  const split = { method: 'auto', testFraction: 0.4 };
  const found = await expectSameRows({ data, split, tuning: { folds: 2 } });
  expect(found).toMatchObject({ method: 'time', validation: 'time' });
  expect(found.repeats).toBeGreaterThan(0);
});

test('a log whose users do not return leaves the last out, and counts repeats', async () => {
  const lines = orders((user, step) => 100 * user + Math.floor(step / 2));
  const data = { file: writeFiles({ 'orders.csv': lines })('orders.csv') };
  const experiment = { data, split: { method: 'auto' }, tuning: { trainRatio: 0.5 } };
  const found = await expectSameRows({ ...experiment, includeSeen: true });
  expect(found).toMatchObject({ method: 'leave-last-out', validation: 'leave-last-out', test: 40 });
  expect(found.repeats).toBeGreaterThan(0);
});

describeWithShared('orders that repeat across the cut-off', () => {
  test.each([
    [false, 6],
    [true, 18],
  ])('with includeSeen %s there are %i test pairs', async (includeSeen, pairs) => {
    const data = { file: shared('inputs/logs/repeat-orders.csv') };
    const split = { method: 'time', cutoff: '2024-02-01' };
    const found = await expectSameRows({ data, split, includeSeen });
    expect(found).toMatchObject({ ratings: 24, train: 18, test: pairs });
  });
});
