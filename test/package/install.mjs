// Installs the package into an empty project, in both of the ways that the docs give.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { after, before, describe, it } from 'mocha';
import { ROOT } from '../../scripts/setup/checkout.mjs';
import { npm } from '../../scripts/setup/npm.mjs';

const SOURCES = {
  'the tarball'(project) {
    npm(['pack', `--pack-destination=${project}`], { cwd: ROOT, stdio: ['ignore', 'ignore', 2] });
    return `./${readdirSync(project).find((name) => name.endsWith('.tgz'))}`;
  },
  // The last commit, which npm clones and builds.
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
};

const LISTS = `Promise.all([loadModel('books.recmodel'), train('ratings.csv')])
  .then((models) => Promise.all(models.map((model) => model.recommend(1))))
  .then((lists) => console.log(JSON.stringify(lists)));`;
const PROGRAMS = {
  'lists.mjs': `import { loadModel, train } from 'recommender-lab';\n${LISTS}`,
  'lists.cjs': `const { loadModel, train } = require('recommender-lab');\n${LISTS}`,
};

for (const [name, sourceFor] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, function () {
    this.timeout(15 * 60_000);
    let project;
    const node = (...args) =>
      execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
    const reclab = (...args) => node('node_modules/recommender-lab/dist/cli.js', ...args);

    before(() => {
      project = mkdtempSync(join(tmpdir(), 'reclab-project-'));
      writeFileSync(join(project, 'package.json'), '{ "private": true }');
      npm(['install', '--prefer-offline', sourceFor(project)], { cwd: project });
    });
    after(() => rmSync(project, { recursive: true, force: true, maxRetries: 5 }));

    it('brings no other package', () => {
      const names = readdirSync(join(project, 'node_modules'));
      assert.deepEqual(
        names.filter((entry) => !entry.startsWith('.')),
        ['recommender-lab'],
      );
    });

    it("gives the terminal's lists, to a module and to CommonJS", () => {
      for (const file of ['ratings.csv', 'books.csv']) {
        copyFileSync(join(ROOT, 'media', 'sample', file), join(project, file));
      }
      reclab('train', 'ratings.csv', '--out', 'books.recmodel');
      const rows = JSON.parse(reclab('recommend', 'books.recmodel', '--user', '1', '--json'));
      const list = rows.map(({ item, score, title }) => ({ item, score, title }));
      assert.equal(list.length, 10);
      for (const [file, code] of Object.entries(PROGRAMS)) {
        writeFileSync(join(project, file), code);
        assert.deepEqual(JSON.parse(node(file)), [list, list]);
      }
    });

    it("has types that compile under strict, without Node's or the DOM's", () => {
      const files = ['usage.mts', 'usage.cts'];
      for (const file of files)
        copyFileSync(new URL('usage.ts', import.meta.url), join(project, file));
      const options = ['--strict', '--noEmit', '--module', 'node16', '--lib', 'es2022'];
      node(join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'), ...options, ...files);
    });
  });
}
