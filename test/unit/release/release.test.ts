// What was released must go on working. If a test here fails, mend the code, not the fixture.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../../src/engine/engine';
import { temporaryFolder } from '../support/shared';
import { answersOf, tensorNamesOf } from './models.mjs';
import { surfaceOf } from './surface.mjs';

const ROOT = join(import.meta.dirname, '..', '..', '..');
const FIXTURES = join(ROOT, 'test', 'fixtures');
const RELEASES = readdirSync(FIXTURES).filter((name) => name.startsWith('release-'));

const missingFrom = (today, released) => released.filter((entry) => !today.includes(entry));

/** Sums in another order may change a score's last digits. */
const nearly = (answers) =>
  JSON.parse(JSON.stringify(answers), (_, value) =>
    typeof value === 'number' ? expect.closeTo(value, 4) : value,
  );

describe.each(RELEASES)('%s', (release) => {
  const fixture = (...parts) => join(FIXTURES, release, ...parts);
  /** Fixtures name their data as if it were in /data. */
  const read = (...parts) =>
    JSON.parse(readFileSync(fixture(...parts), 'utf8'), (_, value) =>
      typeof value === 'string' && value.startsWith('/data/') ? fixture(value) : value,
    );
  const { api, close } = createEngine();
  afterAll(close);

  const models = readdirSync(fixture('models')).filter((name) => name.endsWith('.json'));
  describe.each(models.map((name) => basename(name, '.json')))('the model %s', (name) => {
    const { experiment, tensors, answers } = read('models', `${name}.json`);

    test('gives the answers that it gave', async () => {
      const path = fixture('models', `${name}.recmodel`);
      expect(await answersOf(api, path)).toMatchObject(nearly(answers));
    });

    test('still has its tensors when it is trained today', async () => {
      const path = join(temporaryFolder(), 'today.recmodel');
      const { id: runId } = await api.train({ experiment });
      await api.saveModel({ model: { kind: 'run', runId }, path });
      expect(missingFrom(tensorNamesOf(path), tensors)).toEqual([]);
    });
  });

  test('the experiment file means the same, defaults included', async () => {
    const experiment = await api.readExperiment({ path: fixture('search.reclab.json') });
    expect(experiment).toMatchObject(read('search.read.json'));
  });

  test.each(readdirSync(fixture('runs')))(
    'the run %s reopens, and knows its data',
    async (name) => {
      const stored = read('runs', name);
      const historyFolder = temporaryFolder();
      writeFileSync(join(historyFolder, name), JSON.stringify(stored));
      const engine = createEngine({ historyFolder });
      onTestFinished(engine.close);

      const { id, kind, report } = stored.run;
      expect(await engine.api.listRuns()).toMatchObject([{ id, kind, dataStatus: 'same' }]);
      // A later build may have more to say about an old run.
      const findings = expect.arrayContaining(report.findings);
      expect(await engine.api.getRun({ runId: id })).toMatchObject({
        ...stored.run,
        report: { ...report, findings },
      });
    },
  );

  test('every command, flag, choice, default, setting and JSON key is still there', async () => {
    const folder = temporaryFolder();
    for (const name of ['data', 'search.reclab.json']) {
      cpSync(fixture(name), join(folder, name), { recursive: true });
    }
    const today = await surfaceOf(ROOT, join(folder, 'data'));
    expect(missingFrom(today, read('surface.json'))).toEqual([]);
  });
});
