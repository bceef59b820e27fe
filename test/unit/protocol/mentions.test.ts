import { describe, expect, it } from 'vitest';
import { asFlag } from '../../../src/cli/flags/advice';
import { SETTING_FLAGS } from '../../../src/cli/flags/settings';
import { PARAM_NAMES } from '../../../src/protocol/algorithms';
import { UserError } from '../../../src/protocol/errors';
import {
  asLabel,
  DATA_LABELS,
  FIELD_LABELS,
  namesDataField,
} from '../../../src/protocol/fieldLabels';
import { literal, setting, wordMessage } from '../../../src/protocol/mentions';
import { wordedEngine } from '../../../src/protocol/wordedEngine';

const inBoth = (message) => [asFlag, asLabel].map((naming) => wordMessage(message, naming));

describe('a setting in a message', () => {
  it.each([
    ['data.ratingCol', undefined, '--rating-col', '“Rating column”'],
    ['data.where', 'Quantity > 0', '--where "Quantity > 0"', '“Keep rows where: Quantity > 0”'],
    ['data.where', '{"a"} > 0', `--where '{"a"} > 0'`, '“Keep rows where: {"a"} > 0”'],
    ['data.minUserRatings', 2, '--min-user-ratings 2', '“Minimum per user: 2”'],
    ['data.dropValues', [-1, 99], '--drop-values=-1,99', '“Codes for unrated: -1, 99”'],
    ['split.method', 'time', '--split time', '“Split: By time”'],
    ['backend', 'spark', '--backend spark', '“Run on: Apache Spark”'],
    ['params.implicitPrefs', false, '--no-implicit-prefs', '“Implicit feedback: off”'],
    ['params.unheardOf', 3, 'params.unheardOf = 3', 'params.unheardOf = 3'],
  ])('words %s with %j', (path, value, flag, label) => {
    expect(inBoth(`Use ${setting(path, value)}.`)).toEqual([`Use ${flag}.`, `Use ${label}.`]);
  });

  // The types of the two tables of labels hold them to every path that `setting` takes.
  it('has both a flag and a label', () => {
    const labelled = [
      ...Object.keys(DATA_LABELS).map((name) => `data.${name}`),
      ...PARAM_NAMES.map((name) => `params.${name}`),
      ...Object.keys(FIELD_LABELS),
    ];
    expect(SETTING_FLAGS.map(({ path }) => path.join('.')).sort()).toEqual(labelled.sort());
    for (const path of labelled) expect(inBoth(setting(path)).join(' ')).toMatch(/^--\S+ “.+”$/);
  });

  it.each([
    'No column "{data.where}" in {backend="spark"}.csv.',
    String.raw`No user "\u0000{data.where}".`,
    `No user "${literal(setting('data.where'))}".`,
    'Stored by an earlier release: leave such rows out with --where "Quantity > 0".',
  ])('leaves alone: %s', (message) => {
    expect(inBoth(message)).toEqual([message, message]);
  });

  it('leads to the reading options only when it is one of them', () => {
    const leads = (message) => namesDataField(wordMessage(message, asLabel));
    expect(leads(setting('data.ratingCol'))).toBe(true);
    expect(leads(setting('data.layout', 'long'))).toBe(true);
    expect(leads(`No column "Layout". Use ${setting('backend', 'spark')}.`)).toBe(false);
  });
});

describe('a worded engine', () => {
  const marker = setting('seed');

  it("words sentences, and neither the user's text nor the engine's own copy", async () => {
    const answerWith = (text) => ({
      findings: [{ message: text, action: { label: text } }],
      rows: [{ error: text, item: marker, label: marker, score: NaN }],
    });
    const answer = answerWith(marker);
    const engine = wordedEngine({ getRun: async () => answer }, asFlag);
    expect(await engine.getRun({})).toEqual(answerWith('--seed'));
    expect(answer).toEqual(answerWith(marker));
  });

  it('words progress and errors', async () => {
    const train = async (_request, job) => {
      job.report({ stage: marker, candidate: { error: marker } });
      throw new UserError(marker, 'too-large', { line: 3 });
    };
    const reports = [];
    const job = { report: (progress) => reports.push(progress) };
    await expect(wordedEngine({ train }, asLabel).train({}, job)).rejects.toMatchObject({
      message: '“Seed”',
      code: 'too-large',
      details: { line: 3 },
    });
    expect(reports).toEqual([{ stage: '“Seed”', candidate: { error: '“Seed”' } }]);
  });
});
