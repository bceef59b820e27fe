import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Random } from '../../../src/core/random';
import { createEngine } from '../../../src/engine/engine';
import { temporaryFolder } from './shared';

const GENRES = ['Crime', 'Romance', 'Fantasy'];
export const genreOf = (id) => Number(id.slice(1)) % GENRES.length;

export function startEngine(options) {
  const engine = createEngine(options);
  onTestFinished(() => engine.close());
  return engine.api;
}

export function writeRows(folder, name, header, rows) {
  const path = join(folder, name);
  writeFileSync(path, [header, ...rows].join('\n') + '\n');
  return path;
}

/**
 * Data with a known answer: user u loves the genre u mod 3, picks it more often, and rates (or
 * plays) it higher. Item i has the genre i mod 3, and lower-numbered items are more popular.
 */
export function writeTastes({
  counts = false,
  users = 90,
  items = 60,
  folder = temporaryFolder(),
} = {}) {
  const random = new Random(7);
  const rows = [];
  for (let user = 0; user < users; user++) {
    for (let item = 0; item < items; item++) {
      const loves = user % 3 === item % 3;
      if (random.uniform() > (loves ? 0.7 : counts ? 0.04 : 0.3) * (1 - item / items / 2)) continue;
      const rating = Math.min(
        5,
        Math.max(1, Math.round((loves ? 4.5 : 2) + 0.6 * random.normal())),
      );
      const plays = Math.ceil(Math.exp((loves ? 3 : 1) + 1.5 * random.normal()));
      rows.push([`u${user}`, `i${item}`, counts ? plays : rating, 1.5e9 + (random.bits() % 1e7)]);
    }
  }
  const catalogue = Array.from({ length: items + 3 }, (_, item) => [
    `i${item}`,
    `Story ${item}`,
    GENRES[item % 3],
  ]);
  writeRows(folder, 'movies.csv', 'movieId,title,genres', catalogue);
  const file = writeRows(
    folder,
    'ratings.csv',
    `userId,movieId,${counts ? 'plays' : 'rating'},timestamp`,
    rows,
  );
  return { file, folder, rows };
}

export const modelOf = (run) => ({ kind: 'run', runId: run.id });
export const codesOf = ({ findings }) => findings.map(({ code }) => code);

/** Short chains, for the algorithms that would otherwise make every test slow. */
export function quickParams(algorithm, maxIter) {
  const members = [
    { algorithm: 'bayesian-als', params: { maxIter } },
    { algorithm: 'als' },
    { algorithm: 'item-cosine' },
  ];
  return { 'bayesian-als': { maxIter }, stack: { members } }[algorithm] ?? {};
}
