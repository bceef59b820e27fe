import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { spark, startEngine, tastes, writeFiles } from './support';

const lines = tastes().map(({ user, item, rating }) => `${user}::${item}::${rating}`);
const params = { rank: 1, maxIter: 4, scaling: 'z-score' };

test('a search over a folder of parts, named by URI, gives the local scores and winner', async () => {
  const at = writeFiles({
    'all.dat': lines,
    'parts/part-0': lines.slice(0, 1000),
    'parts/part-1': lines.slice(1000),
  });
  const tuning = { grid: { regParam: [1, 0.05] }, trainRatio: 0.75 };
  const experiment = { preset: 'spark', params, tuning, split: { method: 'none' } };
  const api = startEngine();
  const local = await api.tune({ experiment: { ...experiment, data: { file: at('all.dat') } } });

  const live = [];
  const data = { file: pathToFileURL(at('parts')).href };
  const { id, report } = await api.tune(
    { experiment: { ...experiment, data, backend: 'spark' }, spark },
    { report: ({ candidate }) => candidate && live.push(candidate) },
  );
  expect(report.candidates).toMatchObject(live);
  expect(report.candidates[0].margin).toBeCloseTo(local.report.candidates[0].margin, 2);
  expect(live).toHaveLength(2);
  live.forEach(({ mean }, at) => expect(mean).toBeCloseTo(local.report.candidates[at].mean, 1));
  expect(report.winner.params).toEqual(local.report.winner.params);
  const model = await api.describeModel({ model: { kind: 'run', runId: id } });
  expect(model.ratings).toBe(lines.length);
});

test('a failed candidate is shown, and cancelling keeps it and ends the job', async () => {
  const at = writeFiles({ 'ratings.dat': lines });
  const controller = new AbortController();
  // At regParam 0, a rank above a user's number of ratings makes the system singular.
  const tuning = { grid: { regParam: [0, 0.1] }, trainRatio: 0.75 };
  // Progress comes once a second, so the fit that is to be cancelled must last well beyond that.
  const params = { rank: 60, maxIter: 300 };
  const experiment = { data: { file: at('ratings.dat') }, params, tuning };
  const { report } = await startEngine().tune(
    { experiment: { ...experiment, backend: 'spark' }, spark },
    {
      signal: controller.signal,
      report: ({ stage, fraction }) => {
        if (stage === 'Candidate 2 of 2' && fraction > 0.5) controller.abort();
      },
    },
  );
  expect(report.winner).toBeNull();
  expect(report.candidates).toMatchObject([
    { mean: null, error: expect.stringMatching(/singular/) },
  ]);

  const [, log] = /The log is (.+)$/.exec(report.candidates[0].error);
  expect(existsSync(log)).toBe(true);
  // The JVM and Python both have the job's folder among their arguments.
  expect(execFileSync('ps', ['-Aww', '-o', 'args='], { encoding: 'utf8' })).not.toContain(
    dirname(log),
  );
  rmSync(dirname(log), { recursive: true });
});

test('missing Java is named, with the log', async () => {
  const at = writeFiles({ 'ratings.dat': lines });
  vi.stubEnv('JAVA_HOME', at('no-java'));
  onTestFinished(() => vi.unstubAllEnvs());
  const experiment = { data: { file: at('ratings.dat') }, backend: 'spark' };
  const error = await startEngine()
    .train({ experiment, spark })
    .catch((error) => error);
  expect(error).toMatchObject({
    code: 'spark-failed',
    message: expect.stringMatching(/needs Java/),
  });
  rmSync(dirname(error.details.file), { recursive: true });
});
