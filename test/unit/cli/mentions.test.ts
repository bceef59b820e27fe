import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { setting } from '../../../src/protocol/mentions';
import { project, twoTastes } from './reclab';

it('prints flags as text and as JSON, and keeps markers in the model file', () => {
  const reclab = project([...twoTastes(), [1, 1, 5]]);
  const advice = 'Choose another way with --duplicates.';
  expect(reclab.text('stats', 'ratings.csv').replace(/\s+/g, ' ')).toContain(advice);
  expect(reclab.text('train', 'ratings.csv', '--out', 'a.recmodel', '--json')).toContain(advice);
  expect(readFileSync(join(reclab.folder, 'a.recmodel'), 'utf8')).toContain('{data.duplicates}');
  expect(reclab.refusal('stats', 'ratings.csv', '--where', 'x = 1')).toMatch(/^error: --where: /);
});

it('does not take an id or a cell for a marker', () => {
  const reclab = project();
  const marker = setting('seed');
  const rows = twoTastes().map(([user, item, rating]) => ({ user: marker + user, item, rating }));
  const lines = [...rows, { ...rows[0], rating: marker }].map((row) => JSON.stringify(row));
  writeFileSync(join(reclab.folder, 'odd.jsonl'), lines.join('\n'));
  const trained = reclab.text('train', 'odd.jsonl', '--out', 'a.recmodel', '--json');
  const refused = reclab.refusal('similar', 'a.recmodel', '--user', 'nobody');
  for (const output of [trained, refused]) {
    expect(output).toContain('{seed}');
    expect(output).not.toContain('--seed');
  }
});
