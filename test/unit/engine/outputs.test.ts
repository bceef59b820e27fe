import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../../src/engine/engine';
import { project } from '../cli/reclab';

const LISTS = { for: 'users', count: 2 };
const FOREIGN = {
  ratings: 'user,item,rating\n1,2,3\n',
  'annotated lists': 'user,item,rank,score,title,note\n1,2,1,4.5,Film,good\n',
  'JSON ratings': '[\n{"user":"1","item":"2","rating":3}\n]\n',
  'JSON settings': '{ "version": 1 }',
  "another program's weights": '\x20\0\0\0\0\0\0\0{"__metadata__":{"format":"pt"}}',
  "the user's script": '"""My own ALS."""\n',
};

async function setUp() {
  const { folder } = project();
  const at = (name) => join(folder, name);
  const { api, close } = createEngine();
  onTestFinished(close);
  const experiment = { data: { file: at('ratings.csv') }, params: { rank: 2, regParam: 1 } };
  const model = { kind: 'run', runId: (await api.train({ experiment })).id };
  const writers = {
    model: (to) => api.saveModel({ model, ...to }),
    lists: (to) => api.exportRecommendations({ model, ...LISTS, ...to }),
    experiment: (to) => api.saveExperiment({ experiment, ...to }),
    script: (to) => api.exportScript({ experiment, ...to }),
    table: (to) => api.exportTable({ columns: ['user', 'item', 'rating'], rows: [], ...to }),
  };
  return { api, at, model, writers };
}

test.each(['out.csv', 'out.json'])('an output replaces only its own kind, as %s', async (name) => {
  const { at, writers } = await setUp();
  const path = at(name);
  const contents = Object.entries(FOREIGN).map(([kind, text]) => [kind, Buffer.from(text)]);
  for (const [kind, write] of Object.entries(writers)) {
    writeFileSync(path, '');
    await write({ path });
    if (kind !== 'table') contents.push([kind, readFileSync(path)]);
  }
  for (const [kind, write] of Object.entries(writers)) {
    for (const [existing, bytes] of contents) {
      writeFileSync(path, bytes);
      const outcome = await write({ path }).then(
        () => 'replaced',
        ({ code }) => code,
      );
      const expected = existing === kind ? 'replaced' : 'needs-overwrite';
      expect(outcome, `${kind} over ${existing}`).toBe(expected);
      if (existing === kind) continue;
      expect(readFileSync(path)).toEqual(bytes);
      await write({ path, overwrite: true });
      expect(readFileSync(path)).not.toEqual(bytes);
    }
  }
});

test('an export with no rows can be repeated', async () => {
  const { api, at, model } = await setUp();
  const request = { model, ...LISTS, path: at('lists.json') };
  expect((await api.exportRecommendations({ ...request, ids: [] })).rows).toBe(0);
  expect((await api.exportRecommendations(request)).rows).toBe(120);
});

test('no confirmation gives up the ratings, or a catalogue that was found', async () => {
  const { at, writers } = await setUp();
  for (const kind of ['model', 'lists', 'experiment', 'script']) {
    for (const path of [at('ratings.csv'), at('movies.csv')]) {
      await expect(writers[kind]({ path, overwrite: true })).rejects.toThrow(/input files/);
    }
  }
});

test('an imported model spares the files of its Spark folder, but may be kept there', async () => {
  const { api, at, model, writers } = await setUp();
  const folder = at('spark');
  await api.exportSpark({ model, folder });
  const path = join(folder, 'metadata', 'part-00000');
  await expect(api.importSpark({ folder, path, overwrite: true })).rejects.toThrow(/input folder/);
  await writers.model({ path: at('a.recmodel') });
  copyFileSync(at('a.recmodel'), join(folder, 'a.recmodel'));
  await expect(
    api.importSpark({ folder, path: join(folder, 'a.recmodel') }),
  ).resolves.toBeDefined();
});
