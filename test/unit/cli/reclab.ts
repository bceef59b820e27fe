// These tests run the built command, so `npm run build` comes first, as it does in `npm test`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { temporaryFolder } from '../support/shared';

export const CLI = join(import.meta.dirname, '..', '..', '..', 'dist', 'cli.js');

/** The command, as run from `folder`. */
export function reclabIn(folder) {
  const run = (...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 });
  const text = (...args) => {
    const { status, stdout, stderr } = run(...args);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const json = (...args) => JSON.parse(text(...args, '--json'));
  const refusal = (...args) => {
    const { status, stdout, stderr } = run(...args);
    expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^error: .+\n$/);
    return stderr;
  };
  return { folder, run, text, json, refusal };
}

/** Even users love even items and odd users odd ones. Each has rated two items in three. */
export function twoTastes(users = 60, items = 30) {
  const rows = [];
  for (let user = 1; user <= users; user++) {
    for (let item = 1; item <= items; item++) {
      const noise = ((user * item) % 7) % 2;
      if ((user + item) % 3 !== 0)
        rows.push([user, item, (user + item) % 2 ? 1 + noise : 5 - noise]);
    }
  }
  return rows;
}

export const csvOf = (rows) => `userId,movieId,rating\n${rows.join('\n')}\n`;

/** A folder with ratings.csv and movies.csv, and the command to run in it. */
export function project(rows = twoTastes()) {
  const folder = temporaryFolder();
  const films = [...new Set(rows.map(([, item]) => item))].map(
    (item) => `${item},Film ${item},${item % 2 ? 'Comedy' : 'Drama'}`,
  );
  writeFileSync(join(folder, 'ratings.csv'), csvOf(rows));
  writeFileSync(join(folder, 'movies.csv'), `movieId,title,genres\n${films.join('\n')}\n`);
  return reclabIn(folder);
}

/** The same, with a.recmodel trained on it. */
export function trainedProject(rows = twoTastes()) {
  const reclab = project(rows);
  reclab.text('train', 'ratings.csv', '--out', 'a.recmodel');
  return reclab;
}
