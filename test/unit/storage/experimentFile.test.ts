import fc from 'fast-check';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { UserError } from '../../../src/protocol/errors';
import { parseExperiment } from '../../../src/protocol/experiment';
import { readExperimentFile, writeExperimentFile } from '../../../src/storage/experimentFile';
import { damagedBytes, damagedJson } from '../support/damage';
import { temporaryFolder } from '../support/shared';

function place() {
  const folder = temporaryFolder();
  const path = join(folder, 'a.reclab.json');
  const read = (content) => (writeFileSync(path, content), readExperimentFile(path));
  return { folder, path, read };
}

const SEARCH = {
  data: { file: 'ratings.csv', where: ['city = Toronto'], sample: 0.5 },
  preset: 'spark',
  params: { nonnegative: true },
  split: { method: 'time', cutoff: '2020-01-01' },
  tuning: { grid: { rank: [10, 50] }, folds: 5 },
  spark: { conf: { 'spark.driver.memory': '4g' } },
};

test('paths are read relative to the file; "none" and URIs are not paths', async () => {
  const { folder, read } = place();
  const experiment = await read(
    JSON.stringify({
      data: { file: 'data/ratings.csv', items: 'none' },
      split: { testFile: '../test.csv' },
      spark: { outputDir: 'hdfs://cluster/out', checkpointDir: 'dbfs:/tmp' },
    }),
  );
  expect(experiment.data).toEqual({ file: join(folder, 'data', 'ratings.csv'), items: 'none' });
  expect(experiment.split).toMatchObject({
    method: 'file',
    testFile: join(dirname(folder), 'test.csv'),
  });
  expect(experiment.spark).toEqual({ outputDir: 'hdfs://cluster/out', checkpointDir: 'dbfs:/tmp' });
});

test.each(['utf8', 'utf16le'])('a byte-order mark in %s is understood', async (encoding) => {
  const bytes = Buffer.from('\ufeff{"data": {"file": "a", "userCol": "é"}}', encoding);
  expect((await place().read(bytes)).data.userCol).toBe('é');
});

test.each([
  ['{\n"data": {"file": "a"}\n"k": 5}', /comma expected at line 3/],
  ['{\r\n"k": 5,\r\n\r\n}', /not valid JSON.*line 4/],
  ['{\n// why\n}', /comment.*line 2/],
  ['{\n"algorithm": als}', /line 2/],
  ['', /not valid JSON/],
  ['['.repeat(500_000), /not valid JSON/],
  [' '.repeat(2 << 20), /never over 1 MB/],
  [Buffer.from('{"data": {"file": "é"}}', 'latin1'), /Save it as UTF-8/],
  ['null', /expected object/],
  ['{"version": 2, "dataSets": []}', /newer format \(version 2/],
  ['{"data": {"file": "a"}, "params": {"rank": 0}}', /a\.reclab\.json: params\.rank/],
  ['{"data": {"file": "a"}, "parms": {}}', /parms/],
])('refusal %# names its cause', async (content, cause) => {
  await expect(place().read(content)).rejects.toThrow(cause);
});

test('a syntax error carries its place, for a link', async () => {
  const { path, read } = place();
  await expect(read('{\n,}')).rejects.toMatchObject({ details: { file: path, line: 2 } });
});

test('a written file has relative paths, and only what was chosen', async () => {
  const { folder } = place();
  mkdirSync(join(folder, 'experiments'));
  const path = join(folder, 'experiments', 'a.reclab.json');
  const data = { file: join(folder, 'data', 'ratings.csv') };
  const tuning = { grid: { rank: [10, 50] } };
  await writeExperimentFile(path, parseExperiment({ seed: 7, tuning, data }));
  expect(readFileSync(path, 'utf8')).toBe(`{
  "version": 1,
  "data": {
    "file": "../data/ratings.csv"
  },
  "algorithm": "als",
  "tuning": {
    "grid": {
      "rank": [10, 50]
    }
  },
  "seed": 7
}
`);
});

test.each([SEARCH, { tuning: {} }, { algorithm: 'ease', k: 20 }])(
  '%j reads back',
  async (input) => {
    const { folder, path } = place();
    const data = { ...input.data, file: join(folder, 'r.csv'), items: join(folder, 'none') };
    const experiment = { ...input, data: { ...data, timeCol: undefined } };
    await writeExperimentFile(path, experiment);
    expect(await readExperimentFile(path)).toEqual(parseExperiment(experiment));
  },
);

test('a damaged file is refused, or is a valid experiment', async () => {
  const { read } = place();
  const contents = fc.oneof(
    damagedBytes(Buffer.from(JSON.stringify(SEARCH))),
    damagedJson(SEARCH).map((value) => JSON.stringify(value)),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(contents, async (content) => {
    const result = await read(content).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(UserError);
    else expect(parseExperiment(result)).toEqual(result);
    outcomes.add(result instanceof Error);
  });
  await fc.assert(property, { seed: 2, numRuns: 600 });
  expect(outcomes.size).toBe(2);
});
