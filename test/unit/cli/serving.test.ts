import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithShared, shared, temporaryFolder } from '../support/shared';
import { project, reclabIn, trainedProject } from './reclab';

const itemsOf = (rows) => rows.map(({ item }) => item);

describeWithShared('a shop with stock', () => {
  test('is recommended only what is in stock, and answers its file of pairs', () => {
    const reclab = reclabIn(temporaryFolder());
    const stock = (name) => shared('inputs', 'logs', 'stock', name);
    reclab.text('train', stock('orders.csv'), '--algorithm', 'hybrid', '--out', 'a.recmodel');
    const rows = reclab.json(
      'recommend',
      'a.recmodel',
      '--user',
      '1',
      '--where',
      'in_stock = true',
    );
    expect(itemsOf(rows).sort()).toEqual(['106', '108', '110']);
    const near = reclab.json(
      'similar',
      'a.recmodel',
      '--item',
      '101',
      '--where',
      'in_stock = true',
    );
    expect(itemsOf(near)).toEqual(expect.arrayContaining(['102']));
    expect(itemsOf(near).filter((item) => item % 2 === 1)).toEqual([]);
    const pairs = reclab.json('predict', 'a.recmodel', '--pairs', stock('pairs.txt'));
    expect(itemsOf(pairs)).toEqual(['106', '101', '103']);
    expect(pairs[0].prediction).toBeCloseTo(rows.find(({ item }) => item === '106').score, 5);
  });
});

test('rules, a history and an export work together, with paths from the working folder', () => {
  const reclab = trainedProject();
  const write = (name, text) => writeFileSync(join(reclab.folder, name), text);
  write('a.txt', '2\n4\n5\n');
  write('b.txt', '6\n7\n8\n');
  // As pandas writes whole numbers in a column that has had a gap.
  write('no.txt', '4.0\n');
  write('today.csv', 'who;what;stars\nnew;2;5\nnew;1;1\n');
  const flags = `--history today.csv --user-col who --item-col what --only a.txt --only b.txt
    --exclude no.txt --category Drama --category Comedy --max-per-category 2`.split(/\s+/);
  const rows = reclab.json('recommend', 'a.recmodel', ...flags);
  expect(itemsOf(rows.slice(0, 2)).sort()).toEqual(['6', '8']);
  expect(itemsOf(rows.slice(2)).sort()).toEqual(['5', '7']);
  reclab.text('recommend', 'a.recmodel', ...flags, '--out', 'lists.json');
  expect(JSON.parse(readFileSync(join(reclab.folder, 'lists.json'), 'utf8'))).toEqual(rows);
  expect(reclab.text('recommend', 'a.recmodel', '--basket', '2', '--basket', '4')).toMatch(
    /^Goes with items 2 and 4\n/,
  );
});

test('training under rules shows their cost, and the model keeps them', () => {
  const reclab = project();
  const flags = ['--list-where', 'genres = Comedy', '--out', 'a.recmodel'];
  expect(reclab.text('train', 'ratings.csv', ...flags)).toMatch(/Without the rules.*they cost/s);
  const top = (...more) =>
    reclab.json('recommend', 'a.recmodel', '--user', '2', ...more)[0].item % 2;
  expect([top(), top('--no-saved-rules')]).toEqual([1, 0]);
});

test.each([
  ['predict a.recmodel --user 1 --item 1 --item 2', /"--item 1" and "--item 2" were both given/],
  ['similar ratings.csv --item 1 -n 3 --count=4', /"--count 3" and "--count 4"/],
  ['train ratings.csv --biases --no-biases', /"--biases" and "--no-biases"/],
  ['train ratings.csv --event-weights view=1 --event-weights view=2', /"view" is given twice/],
  ['recommend a.recmodel --user 1 --user-col who', /--user-col needs --history/],
  ['predict a.recmodel --pairs ratings.csv --user 1', /--pairs.*--user/],
  ['train ratings.csv --backend spark --variety 0.5', /Spark cannot score lists under rules/],
])('%s is refused', (line, cause) => {
  expect(project().refusal(...line.split(' '))).toMatch(cause);
});
