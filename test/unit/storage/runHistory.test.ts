import { randomUUID } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { RunHistory } from '../../../src/storage/runHistory';
import { temporaryFolder } from '../support/shared';
import { sampleRun } from './samples';

test('runs outlive a restart, newest first', async () => {
  const folder = join(temporaryFolder(), 'not', 'yet');
  const history = new RunHistory(folder);
  expect(await history.list()).toEqual([]);
  const [middle, oldest, newest] = [2024, 2023, 2025].map((year) =>
    sampleRun(`${year}-01-01T00:00:00Z`),
  );
  for (const run of [middle, oldest, newest]) await history.add(run);
  expect(await new RunHistory(folder).list()).toEqual([newest, middle, oldest]);
  expect(await new RunHistory(folder).get(oldest.id)).toEqual(oldest);
});

test("two windows keep each other's runs", async () => {
  const folder = temporaryFolder();
  const windows = [new RunHistory(folder), new RunHistory(folder)];
  const runs = Array.from({ length: 20 }, () => sampleRun());
  await Promise.all(runs.map((run, at) => windows[at % 2].add(run)));
  const idsOf = (list) => list.map(({ id }) => id).sort();
  expect(idsOf(await windows[0].list())).toEqual(idsOf(runs));
});

test('a damaged or newer file hides no other, says why, and is kept', async () => {
  const folder = temporaryFolder();
  const history = new RunHistory(folder);
  const good = sampleRun();
  await history.add(good);
  const faults = [
    [() => '{"version": 1, "ru', /not valid JSON/],
    [() => '{"version": 2}', /newer format/],
    [(id) => JSON.stringify({ version: 1, run: { ...good, id, report: {} } }), /damaged/],
    [() => JSON.stringify({ version: 1, run: good }), /damaged/],
  ];
  for (const [contentFor, cause] of faults) {
    const id = randomUUID();
    writeFileSync(join(folder, `${id}.json`), contentFor(id));
    await expect(history.get(id)).rejects.toThrow(cause);
  }
  writeFileSync(join(folder, 'notes.json'), '{}');
  expect(await history.list()).toEqual([good]);
  expect(readdirSync(folder)).toHaveLength(6);
});

test('deleting removes the run and its model, and may be repeated', async () => {
  const folder = temporaryFolder();
  const history = new RunHistory(folder);
  const run = sampleRun();
  await history.add(run);
  writeFileSync(history.modelPath(run.id), '');
  expect(dirname(history.modelPath(run.id))).toBe(folder);
  await history.delete(run.id);
  await history.delete(run.id);
  expect(readdirSync(folder)).toEqual([]);
  await expect(history.get(run.id)).rejects.toThrow(/no longer in the history/);
});

test.each(['../other', '', `${randomUUID()}/..`])(
  'an id that is no UUID is no path',
  async (id) => {
    const history = new RunHistory(join(temporaryFolder(), 'runs'));
    const refusal = /not the id of a run/;
    expect(() => history.modelPath(id)).toThrow(refusal);
    await expect(history.get(id)).rejects.toThrow(refusal);
    await expect(history.delete(id)).rejects.toThrow(refusal);
    await expect(history.add({ ...sampleRun(), id })).rejects.toThrow(refusal);
  },
);
