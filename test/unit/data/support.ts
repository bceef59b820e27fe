import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { asFlag } from '../../../src/cli/flags/advice';
import { loadDataset } from '../../../src/data/loadDataset';
import { wordMessage } from '../../../src/protocol/mentions';
import { temporaryFolder } from '../support/shared';

/** Writes `files`, by name, into a new folder. Returns a function from a name to its path. */
export function writeFiles(files) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}

/** Loads the first of `files`. `items`, `users` and `testFile` name others among them. */
export function loadFiles(files, { items, users, testFile, seed = 42, ...spec } = {}, job = {}) {
  const pathOf = writeFiles(files);
  const file = pathOf(Object.keys(files)[0]);
  const tableAt = (name) => (name && name !== 'none' ? pathOf(name) : name);
  const data = { file, ...spec, items: tableAt(items), users: tableAt(users) };
  return loadDataset(data, { seed, testFile: testFile && pathOf(testFile) }, job).catch(withFlags);
}

/** Refusals are checked as the terminal words them. */
function withFlags(error) {
  throw Object.assign(error, { message: wordMessage(error.message, asFlag) });
}

export const load = (content, spec?, job?) => loadFiles({ 'ratings.csv': content }, spec, job);

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Every entry as [userId, itemId, value], in the matrix's order. */
export function triples({ userIds, itemIds, ratings }, matrix = ratings) {
  return userIds.flatMap((userId, user) =>
    times(matrix.offsets[user + 1] - matrix.offsets[user], (offset) => {
      const entry = matrix.offsets[user] + offset;
      return [userId, itemIds[matrix.columns[entry]], matrix.values[entry]];
    }),
  );
}

export const codes = ({ findings }) => findings.map(({ code }) => code);

export const finding = ({ findings }, wanted) => findings.find(({ code }) => code === wanted);

/** Six ratings, in the order in which `triples` gives them back. */
export const RATINGS = [
  ['11', '201', 4],
  ['11', '202', 3.5],
  ['12', '201', 1],
  ['12', '203', 5],
  ['13', '202', 2.5],
  ['13', '203', 4],
];

export const rowsOf = (delimiter = ',') => RATINGS.map((row) => row.join(delimiter));

export const CSV = lines('user,item,rating', rowsOf());
