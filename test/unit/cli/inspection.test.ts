import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/shared';
import { reclabIn, trainedProject, twoTastes } from './reclab';

describe('recommend', () => {
  test('lists unseen items of the right taste, with the data gone', () => {
    const reclab = trainedProject();
    rmSync(join(reclab.folder, 'ratings.csv'));
    rmSync(join(reclab.folder, 'movies.csv'));
    const rows = reclab.json('recommend', 'a.recmodel', '--user', '2', '--user', '3', '-n', '5');
    expect(rows.map(({ user }) => user).join('')).toBe('2222233333');
    for (const { user, item, title, score } of rows) {
      expect((Number(user) + Number(item)) % 6).toBe(0);
      expect(title).toBe(`Film ${item}`);
      expect(score).toBeGreaterThan(3);
    }
    expect(reclab.text('recommend', 'a.recmodel', '--user', '2')).toContain(rows[0].title);
  });

  test('heeds its filters', () => {
    const reclab = trainedProject();
    const list = (...flags) =>
      reclab.json('recommend', 'a.recmodel', '--user', '2', '-n', '99', ...flags);
    expect(list()).toHaveLength(10);
    expect(list('--include-seen')).toHaveLength(30);
    expect(list('--category', 'Comedy').map(({ item }) => item % 2)).toEqual([1, 1, 1, 1, 1]);
    expect(list('--min-ratings', '41')).toEqual([]);
  });

  test('names the categories when the one asked for is unknown', () => {
    const reclab = trainedProject();
    const command = ['recommend', 'a.recmodel', '--user', '2', '--category', 'Comdy'];
    expect(reclab.run(...command).stderr).toMatch(/"Comdy".*categories are (Comedy|Drama), /);
    expect(reclab.text(...command, '--out', 'a.csv')).toMatch(/"Comdy".*categories are/);
  });

  test('lists users for items', () => {
    const reclab = trainedProject();
    const rows = reclab.json('recommend', 'a.recmodel', '--item', '4', '-n', '3');
    expect(rows.map(({ user, item }) => [item, user % 6])).toEqual(Array(3).fill(['4', 2]));
    expect(reclab.json('recommend', 'a.recmodel', '--all-items', '-n', '2')).toHaveLength(60);
  });

  test('prints, over several pages, what it exports', () => {
    const reclab = trainedProject(twoTastes(2500));
    const read = (name) => readFileSync(join(reclab.folder, name), 'utf8');
    const all = ['recommend', 'a.recmodel', '--all-users'];
    const printed = reclab.json(...all);
    expect(printed).toHaveLength(25_000);
    expect(reclab.json(...all, '--out', 'a.json').rows).toBe(25_000);
    expect(JSON.parse(read('a.json'))).toEqual(printed);
    expect(reclab.text(...all, '--out', 'a.csv')).toContain('25,000 recommendations');
    const { data } = Papa.parse(read('a.csv').trim(), { header: true });
    expect(data.map(({ item, score }) => [item, +score])).toEqual(
      printed.map(({ item, score }) => [item, score]),
    );
  });
});

test('predict agrees with recommend, and says when it falls back', () => {
  const reclab = trainedProject();
  const [{ item, score }] = reclab.json('recommend', 'a.recmodel', '--user', '2');
  const ask = (user) => ['predict', 'a.recmodel', '--user', user, '--item', item];
  expect(reclab.json(...ask('2'))).toMatchObject({
    prediction: expect.closeTo(score, 4),
    fallback: null,
  });
  const { prediction, fallback } = reclab.json(...ask('stranger'));
  expect(prediction).toBeCloseTo(3, 0);
  expect(reclab.text(...ask('stranger'))).toContain(fallback);
});

test('similar works on ratings and on a model, whatever its name', () => {
  const reclab = trainedProject();
  const fromData = reclab.json('similar', 'ratings.csv', '--item', '2', '-n', '3');
  expect(fromData).toMatchObject(
    Array(3).fill({ coRatings: 40, title: expect.stringMatching(/^Film/) }),
  );
  expect(fromData.map(({ item }) => item % 6)).toEqual([2, 2, 2]);
  writeFileSync(join(reclab.folder, 'b.bin'), readFileSync(join(reclab.folder, 'a.recmodel')));
  expect(reclab.json('similar', 'b.bin', '--item', '2', '-n', '3')).toEqual(fromData);

  const byFactors = reclab.json('similar', 'a.recmodel', '--user', '1', '--by', 'factors');
  expect(byFactors.map(({ user }) => user % 2)).toEqual(Array(10).fill(1));
  expect(reclab.json('similar', 'ratings.csv', '--item', '2', '--co-ratings-over', '40')).toEqual(
    [],
  );
  expect(reclab.text('similar', 'ratings.csv', '--item', '2')).toMatch(/^Items like Film 2/);
});

test('a model exported to Spark and imported again predicts the same', () => {
  const reclab = trainedProject();
  reclab.text('export-spark', 'a.recmodel', '--out', 'spark-model');
  reclab.text('import-spark', 'spark-model', '--out', 'b.recmodel', '--ratings', 'ratings.csv');
  const predict = (model) => reclab.json('predict', model, '--user', '2', '--item', '4').rawScore;
  expect(predict('b.recmodel')).toBeCloseTo(predict('a.recmodel'), 4);
  expect(reclab.json('recommend', 'b.recmodel', '--user', '2')[0].title).toMatch(/^Film/);
});

test('awkward ids stay text on the screen, in JSON and in a spreadsheet', () => {
  const ids = [
    '__proto__',
    '=1+1',
    '\x1b[2Jwiped',
    '\x9b31m',
    'a\u202eb',
    '<b>"🎬"</b>',
    'שלום',
    '007',
  ];
  const reclab = reclabIn(temporaryFolder());
  const lines = ids.flatMap((user, row) =>
    ids.map((item, column) => JSON.stringify({ user, item, rating: 1 + ((row * column) % 5) })),
  );
  writeFileSync(join(reclab.folder, 'ratings.jsonl'), lines.join('\n'));
  const list = ['recommend', 'a.recmodel', '--user', '__proto__', '--include-seen'];
  const outputs = [
    reclab.text('stats', 'ratings.jsonl'),
    reclab.text('train', 'ratings.jsonl', '--out', 'a.recmodel', '--show-user', ids[2]),
    reclab.text(...list),
    reclab.text(...list, '--json'),
    reclab.text('similar', 'a.recmodel', '--user', ids[2]),
    reclab.text('predict', 'a.recmodel', '--user', ids[2], '--item', `${ids[2]}?`),
    reclab.refusal('similar', 'a.recmodel', '--item', `${ids[2]}?`),
  ];
  for (const output of outputs) {
    expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(output).toContain('\\u001b[2Jwiped');
  }
  expect(
    reclab
      .json(...list)
      .map(({ item }) => item)
      .sort(),
  ).toEqual(ids.toSorted());
  reclab.text(...list, '--out', 'a.csv');
  expect(readFileSync(join(reclab.folder, 'a.csv'), 'utf8')).toContain(`__proto__,"'=1+1",`);
});
