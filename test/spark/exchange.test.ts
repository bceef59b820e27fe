import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { submitCommand } from '../../src/spark/launcher';
import { submitOptions } from '../../src/spark/options';
import { temporaryFolder } from '../unit/support/shared';
import { spark, sparkHome, startEngine, tastes, writeFiles } from './support';

const run = promisify(execFile);

async function submit(args, submitPath = spark.submitPath, machine = process) {
  const command = submitCommand(submitPath, [...submitOptions({}, spark), ...args], machine);
  const options = { env: command.env, cwd: temporaryFolder() };
  return (await run(command.program, command.args, options)).stdout;
}

/** Has Spark started as it is on Windows, by Java alone. */
async function submitThroughJava(args) {
  const { stderr } = await run('java', ['-XshowSettings:properties', '-version']);
  const java = join(/java\.home = (.+)/.exec(stderr)[1], 'bin', 'java');
  const home = temporaryFolder();
  mkdirSync(join(home, 'bin'));
  symlinkSync(realpathSync(java), join(home, 'bin', 'java.exe'));
  return submit(args, sparkHome, { platform: 'win32', env: { ...process.env, JAVA_HOME: home } });
}

function ratingsFile() {
  const lines = tastes().map(({ user, item, rating }) => `u${user},${item},${rating}`);
  return writeFiles({ 'ratings.csv': ['userId,movieId,rating', ...lines] });
}

test('an exported model loads in Spark, and predicts as we do before clipping', async () => {
  const [api, at] = [startEngine(), ratingsFile()];
  const { id, report } = await api.train({ experiment: { data: { file: at('ratings.csv') } } });
  expect(report.params.biases).toBe(true);
  const model = { kind: 'run', runId: id };
  await api.exportSpark({ model, folder: at('model') });

  const output = await submitThroughJava([join(import.meta.dirname, 'predict.py'), at('model')]);
  const predictions = JSON.parse(output.trim().split('\n').at(-1));
  expect(predictions).toHaveLength(120 * 40);
  for (const [userId, item, prediction] of predictions) {
    const { rawScore } = await api.predict({ model, userId, itemId: String(item) });
    expect(Math.abs(rawScore - prediction)).toBeLessThan(1e-4);
  }
});

test.each([
  [
    'rmse',
    0.005,
    {
      params: { rank: 1, scaling: 'z-score', clip: true },
      tuning: { grid: { regParam: [1, 0.02] }, trainRatio: 0.75 },
    },
  ],
  ['ndcg', 0.05, { params: { implicitPrefs: true }, relevantFrom: 3 }],
])(
  'the exported script runs, and prints the local %s',
  async (metric, tolerance, { params, ...rest }) => {
    const [api, at] = [startEngine(), ratingsFile()];
    const data = { file: at('ratings.csv'), where: ['movieId != 3'], minUserRatings: 18 };
    const experiment = {
      data,
      preset: 'spark',
      params: { rank: 2, maxIter: 5, ...params },
      ...rest,
    };
    const { report } = await api[rest.tuning ? 'tune' : 'train']({ experiment });
    await api.exportScript({ experiment, path: at('als.py') });
    expect(readFileSync(at('als.py'), 'utf8').split('\n').length).toBeLessThan(125);

    const output = await submit([at('als.py')]);
    const printed = Number(new RegExp(`${metric} on the test rows: (.+)`).exec(output)[1]);
    expect(Math.abs(printed - (report.winner ?? report).metrics[metric])).toBeLessThan(tolerance);
    expect(output).toMatch(/\| +u0\| +\d+\|/);
  },
);
