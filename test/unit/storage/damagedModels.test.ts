// Damage that comes with a right checksum must be refused, or else be harmless to every query.
import fc from 'fast-check';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../../../src/engine/engine';
import { ALGORITHM_NAMES } from '../../../src/protocol/algorithms';
import { UserError } from '../../../src/protocol/errors';
import { damagedBytes, damagedJson } from '../support/damage';
import { temporaryFolder } from '../support/shared';
import { modelOf, writeRows } from '../support/tastes';
import { FIXTURES, joinModelFile, splitModelFile } from './samples';

const { api, close } = createEngine();
afterAll(close);

const ODD_WORDS = [0, 1, 7, 1000, 2 ** 31, 2 ** 32 - 1, 0x7f7fffff, 0xff7fffff, 0x7f800000];

function damagedFiles(bytes) {
  const { header, data } = splitModelFile(bytes);
  const description = JSON.parse(header.__metadata__.description);
  const describedAs = (change) => {
    const text = JSON.stringify({ ...description, ...change });
    return {
      header: { ...header, __metadata__: { ...header.__metadata__, description: text } },
      data,
    };
  };
  const withWord = ([[start, end], at, word]) => {
    const changed = Buffer.from(data);
    changed.writeUInt32LE(word, start + ((4 * at) % (end - start)));
    return { header, data: changed };
  };
  const numeric = Object.values(header).filter(
    ({ dtype, shape }) => dtype?.endsWith('32') && shape[0],
  );
  const spans = fc.constantFrom(...numeric.map((entry) => entry.data_offsets));
  const resealed = fc.oneof(
    fc.tuple(spans, fc.nat(), fc.constantFrom(...ODD_WORDS)).map(withWord),
    damagedJson(header).map((changed) => ({ header: changed, data })),
    damagedJson(description).map(describedAs),
    damagedJson(description.params).map((params) => describedAs({ params })),
    fc.constantFrom(...ALGORITHM_NAMES).map((algorithm) => describedAs({ algorithm })),
  );
  return fc.oneof(
    { weight: 6, arbitrary: resealed.map(joinModelFile) },
    { weight: 1, arbitrary: damagedBytes(bytes) },
  );
}

function queriesOf(model) {
  const [userId, itemId, count] = ['ann', '007', 3];
  const visitor = { ratings: [{ itemId, rating: 5 }] };
  return [
    () => api.describeModel({ model }),
    () => api.predict({ model, userId, itemId }),
    () => api.profile({ model, person: { userId }, count }),
    () => api.profile({ model, person: visitor, count }),
    () => api.explain({ model, person: { userId }, itemId }),
    () => api.similarItems({ model, itemId, count }),
    () => api.recommend({ model, for: 'users', count, offset: 0, limit: 99 }),
    () => api.recommend({ model, for: 'items', count, offset: 0, limit: 99 }),
  ];
}

/** A stored one, or for a newer algorithm one that is trained now. */
async function soundModel(algorithm, folder) {
  const stored = join(FIXTURES, 'version-1', `${algorithm}.recmodel`);
  if (existsSync(stored)) return stored;
  const rows = ['ann', 'bo', 'cy', 'di'].flatMap((user, at) =>
    ['007', 'a', 'b', 'c', 'd']
      .slice(at % 2, 3 + at)
      .map((item, day) => [user, item, 1 + ((at + day) % 5), 1.5e9 + day * 1e5]),
  );
  const file = writeRows(folder, 'ratings.csv', 'user,item,rating,time', rows);
  writeRows(folder, 'users.csv', 'user,club', ['ann,chess', 'bo,chess', 'cy,choir', 'di,choir']);
  const path = join(folder, 'sound.recmodel');
  const run = await api.train({ experiment: { data: { file }, algorithm } });
  await api.saveModel({ model: modelOf(run), path });
  return path;
}

test.each(ALGORITHM_NAMES)('a damaged %s model is refused, or answers', async (algorithm) => {
  const folder = temporaryFolder();
  const files = damagedFiles(readFileSync(await soundModel(algorithm, folder)));
  const outcomes = { answered: 0, refused: 0 };
  for (const [sample, bytes] of fc.sample(files, { seed: 3, numRuns: 60 }).entries()) {
    const path = join(folder, `${sample}.recmodel`);
    writeFileSync(path, bytes);
    try {
      for (const query of queriesOf({ kind: 'file', path })) await query();
      outcomes.answered++;
    } catch (error) {
      expect(error, `sample ${sample}: ${error.stack}`).toBeInstanceOf(UserError);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(5);
});
