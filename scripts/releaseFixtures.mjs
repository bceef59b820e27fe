// node scripts/releaseFixtures.mjs BUILD
// Records what the built checkout BUILD writes and offers, in test/fixtures/release-VERSION.
import { createBirpc } from 'birpc';
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { answersOf, tensorNamesOf } from '../test/unit/release/models.mjs';
import { surfaceOf } from '../test/unit/release/surface.mjs';

const build = resolve(process.argv[2] ?? '.');
const readJson = (...parts) => JSON.parse(fs.readFileSync(join(...parts), 'utf8'));
const fixtures = join(import.meta.dirname, '..', 'test', 'fixtures');
const target = join(fixtures, `release-${readJson(build, 'package.json').version}`);
if (fs.existsSync(join(target, 'models'))) throw new Error(`${target} is already recorded.`);

const work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'reclab-')));
const data = join(work, 'data');
fs.cpSync(join(fixtures, 'release-0.1.0', 'data'), data, { recursive: true });
for (const name of ['models', 'runs']) fs.mkdirSync(join(target, name), { recursive: true });

const engine = fork(join(build, 'dist', 'engine.js'), [join(work, 'runs')]);
const link = createBirpc(
  { progress() {} },
  { post: (message) => engine.send(message), on: (receive) => engine.on('message', receive) },
);
let calls = 0;
const method = (name) => async (request) => {
  const { value, failure } = await link.call(calls++, name, request);
  if (failure) throw new Error(failure.message);
  return value;
};
const api = new Proxy({}, { get: (_, name) => method(name) });

const on = (file, settings) => ({
  data: { file: join(data, file), items: join(data, 'items.csv') },
  ...settings,
});
const neutral = (text) => text.replaceAll(work, '');
const keep = (name, value) =>
  fs.writeFileSync(join(target, name), `${neutral(JSON.stringify(value, null, 1))}\n`);

/** Spaces keep the header's length, so that only the paths and the checksum change. */
function keepModel(from, to) {
  const bytes = fs.readFileSync(from);
  const end = 8 + Number(bytes.readBigUInt64LE());
  const header = neutral(bytes.toString('utf8', 8, end));
  bytes.fill(' ', 8, end).write(header, 8);
  const body = bytes.subarray(0, -32);
  fs.writeFileSync(to, Buffer.concat([body, createHash('sha256').update(body).digest()]));
}

function modelExperiments() {
  const { enum: algorithms } = readJson(build, 'dist', 'experiment.schema.json').properties
    .algorithm;
  const spark = { algorithm: 'als', preset: 'spark' };
  const experiments = {
    'als-spark-ratings': on('ratings.csv', { ...spark, params: { rank: 3 } }),
    'als-spark-counts': on('plays.csv', { ...spark, params: { rank: 3, implicitPrefs: true } }),
    // With fewer users than items, EASE stores other tensors.
    'ease-few-users': on('few-users.csv', { algorithm: 'ease' }),
  };
  for (const algorithm of algorithms) {
    const params = /als|hybrid/.test(algorithm) ? { rank: 3 } : {};
    // Left to choose, a hybrid may give its content no weight.
    if (algorithm === 'hybrid') params.contentWeight = 0.3;
    experiments[`${algorithm}-ratings`] = on('ratings.csv', { algorithm, params });
    if (['bayesian-als', 'bias', 'mean'].includes(algorithm)) continue;
    experiments[`${algorithm}-counts`] = on('plays.csv', { algorithm, params });
  }
  return experiments;
}

try {
  for (const [name, experiment] of Object.entries(modelExperiments())) {
    const { id: runId } = await api.train({ experiment });
    const [saved, path] = [work, join(target, 'models')].map((to) => join(to, `${name}.recmodel`));
    await api.saveModel({ model: { kind: 'run', runId }, path: saved });
    await api.deleteRun({ runId });
    keepModel(saved, path);
    const answers = await answersOf(api, path);
    keep(`models/${name}.json`, { experiment, tensors: tensorNamesOf(path), answers });
  }

  const byTime = { method: 'time', cutoff: '2024-04-01' };
  const tuning = { grid: { rank: [1, 2], regParam: [0.1, 1] }, folds: 2, metric: 'mae' };
  const search = on('ratings.csv', {
    preset: 'spark',
    params: { maxIter: 5 },
    split: byTime,
    tuning,
  });
  const path = join(work, 'search.reclab.json');
  await api.saveExperiment({ path, experiment: search });
  fs.copyFileSync(path, join(target, 'search.reclab.json'));
  keep('search.read.json', await api.readExperiment({ path }));

  await api.train({ experiment: on('ratings.csv', { params: { rank: 3 } }) });
  await api.train({ experiment: on('plays.csv', { params: { rank: 3 }, split: byTime }) });
  await api.tune({ experiment: search });
  await api.compare({ experiment: on('ratings.csv') });
  for (const name of fs.readdirSync(join(work, 'runs'))) {
    const text = fs.readFileSync(join(work, 'runs', name), 'utf8');
    fs.writeFileSync(join(target, 'runs', name), neutral(text));
  }

  fs.cpSync(data, join(target, 'data'), { recursive: true });
  keep('surface.json', await surfaceOf(build, data));
} finally {
  engine.disconnect();
  fs.rmSync(work, { recursive: true });
}
