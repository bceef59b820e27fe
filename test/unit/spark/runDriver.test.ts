import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runDriver, withWorkFolder } from '../../../src/spark/runDriver';
import { temporaryFolder } from '../support/shared';

/** Runs the driver through a stand-in for spark-submit, written in JavaScript. */
function submit(script, { job = {}, onAnswer = () => {}, conf = {}, request = {} } = {}) {
  const submitPath = join(temporaryFolder(), 'spark-submit');
  const say = "const say = (message) => console.log('@reclab ' + JSON.stringify(message));";
  writeFileSync(submitPath, `#!/usr/bin/env node\n${say}\n${script}`, { mode: 0o755 });
  const connection = { access: { allowed: true, submitPath, conf }, options: {} };
  return withWorkFolder(async (folder) => {
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    await runDriver(request, folder, connection, job, onAnswer);
    return folder;
  });
}

describe.skipIf(process.platform === 'win32')('running the driver', () => {
  test('text arrives untouched, progress and answers come back, and nothing is left', async () => {
    const text = '$(echo a) `b` "c" ; d';
    const [stages, answers] = [[], []];
    const folder = await submit(
      `console.log('noise');
       const request = JSON.parse(require('fs').readFileSync(process.argv.at(-1), 'utf8'));
       say({ kind: 'progress', stage: 'Fitting', fraction: 0.5 });
       say({ kind: 'answer', value: [process.argv.at(-3), request.text] });
       say({ kind: 'done' });`,
      {
        conf: { 'spark.app.name': text },
        request: { text },
        job: { report: (progress) => stages.push(progress) },
        onAnswer: (value) => answers.push(value),
      },
    );
    expect(answers).toEqual([[`spark.app.name=${text}`, text]]);
    expect(stages.at(-1)).toEqual({ stage: 'Fitting', fraction: 0.5 });
    expect(existsSync(folder)).toBe(false);
  });

  test.each([
    ['JAVA_HOME is not set', /^Spark needs Java/],
    ['java.lang.UnsupportedClassVersionError: org/apache/spark/launcher/Main', /too old/],
    ["ModuleNotFoundError: No module named 'numpy'", /pip install numpy/],
    ['java.lang.OutOfMemoryError: Java heap space\n\tat a.B(B.java:1)', /ran out of memory/],
    [
      'org.apache.spark.SparkException: outer\nCaused by: java.io.IOException: Disk full\n\tat a.B(B.java:1)',
      /^Spark failed: Disk full\. The log is/,
    ],
  ])('a job that prints %j fails with its cause and its log', async (output, cause) => {
    const error = await submit(`console.error(${JSON.stringify(output)})`).catch((error) => error);
    expect(error).toMatchObject({ code: 'spark-failed', message: expect.stringMatching(cause) });
    expect(error.message).not.toContain('B.java');
    expect(readFileSync(error.details.file, 'utf8')).toContain(output);
    expect(readdirSync(dirname(error.details.file))).toEqual(['spark.log']);
  });

  test('what the driver refuses is bad input', async () => {
    const refused = submit("say({ kind: 'refusal', message: 'No rows.' })");
    await expect(refused).rejects.toMatchObject({ code: 'bad-input', message: 'No rows.' });
  });

  test('cancelling ends even a job that ignores it, and its children', async () => {
    const stubborn = "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000);";
    const controller = new AbortController();
    // The child shares the job's output, and the job is not over until that has closed.
    const child = `${stubborn} console.log('@reclab {"kind":"answer"}');`;
    const running = submit(
      `${stubborn} require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(child)}], { stdio: 'inherit' });`,
      { job: { signal: controller.signal }, onAnswer: () => controller.abort() },
    );
    await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  });
});
