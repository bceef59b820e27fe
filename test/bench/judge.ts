// Scores both sides' output by the same plain code, which shares nothing with the product.
import { readFileSync } from 'node:fs';

const testFiles = new Map();
const gain = (hits) => hits.reduce((sum, hit, place) => sum + hit / Math.log2(place + 2), 0);

/** The columns of a test file whose ids are numbers. */
export function readRows(path) {
  if (!testFiles.has(path)) {
    const rows = readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    const [users, items, ratings, times] = [0, 1, 2, 3].map((column) =>
      Float64Array.from(rows, (row) => Number(row[column])),
    );
    testFiles.set(path, { users, items, ratings, times });
  }
  return testFiles.get(path);
}

/** `predictions` follow the file's rows. NaN marks a cold row, which is left out. */
export function rmse(testFile, predictions) {
  const errors = readRows(testFile)
    .ratings.map((rating, row) => rating - predictions[row])
    .filter((error) => !Number.isNaN(error));
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}

/** `lists` maps a user to ten items. Every test item is relevant. */
export function ndcg(testFile, lists) {
  const { users, items } = readRows(testFile);
  const relevant = new Map();
  users.forEach(
    (user, row) =>
      lists.has(user) && relevant.set(user, (relevant.get(user) ?? new Set()).add(items[row])),
  );
  const scores = [...relevant].map(
    ([user, wanted]) =>
      gain(lists.get(user).map((item) => Number(wanted.has(item)))) /
      gain(Array(Math.min(10, wanted.size)).fill(1)),
  );
  return scores.reduce((sum, score) => sum + score, 0) / scores.length;
}

/** From a CSV file whose first two columns are user and item, best first. */
export function readLists(path) {
  const lists = new Map();
  for (const line of readFileSync(path, 'utf8').trim().split('\n').slice(1)) {
    const [user, item] = line.split(',').map(Number);
    if (!lists.has(user)) lists.set(user, []);
    lists.get(user).push(item);
  }
  return lists;
}

export function readFloats(path) {
  return new Float32Array(new Uint8Array(readFileSync(path)).buffer);
}

/**
 * NDCG@k and recall@k of `lists`, over every user who has a training row and a relevant test row.
 * Rows are [user, item, value], and ids are text. A user without a list scores zero.
 */
export function judgeLists({ train, test, lists, k, includeSeen, likedOnly }) {
  const itemsByUser = (rows) =>
    rows.reduce(
      (all, [user, item]) => all.set(user, (all.get(user) ?? new Set()).add(item)),
      new Map(),
    );
  const [own, listed] = [itemsByUser(train), itemsByUser(lists)];
  const mean = train.reduce((sum, row) => sum + Number(row[2]), 0) / train.length;
  const counts = ([user, item, value]) =>
    own.has(user) &&
    (includeSeen || !own.get(user).has(item)) &&
    (!likedOnly || Number(value) >= mean);
  const relevant = itemsByUser(test.filter(counts));
  const sums = { ndcg: 0, recall: 0 };
  for (const [user, wanted] of relevant) {
    const hits = [...(listed.get(user) ?? [])].slice(0, k).map((item) => Number(wanted.has(item)));
    sums.ndcg += gain(hits) / gain(Array(Math.min(k, wanted.size)).fill(1));
    sums.recall += hits.filter(Boolean).length / wanted.size;
  }
  return { ndcg: sums.ndcg / relevant.size, recall: sums.recall / relevant.size };
}
