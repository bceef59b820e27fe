import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../setup/checkout.mjs';

const SOURCE_FOLDERS = ['src', 'webview'];
const PACKAGE_IMPORT = /(?:from |import |import\()'((?:@[\w.-]+\/)?\w[\w.-]*)['/]/g;
const LICENCE_FILE = /^(licen[cs]e|notice|copying)/i;

function importedPackages() {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  return files
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(PACKAGE_IMPORT)])
    .map(([, name]) => name);
}

/** The folders of the imported packages, and of all that those depend on. */
function shippedFolders(packages) {
  const folders = new Set();
  const add = (name, parent) => {
    const places = [`${parent}/node_modules/${name}`, `node_modules/${name}`];
    const folder = places.find((place) => place in packages);
    if (!folder || folders.has(folder)) return;
    folders.add(folder);
    for (const needed of Object.keys(packages[folder].dependencies ?? {})) add(needed, folder);
  };
  for (const name of importedPackages()) add(name, '');
  return [...folders].sort();
}

function noticeOf(folder) {
  const { name, version, license } = readJson(folder, 'package.json');
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Libraries are bundled, so their licences must travel with dist/. */
export function buildNotices() {
  const notices = shippedFolders(readJson('package-lock.json').packages).map(noticeOf);
  const heading = 'Recommender Lab includes parts of the libraries below.';
  mkdirSync('dist', { recursive: true });
  writeFileSync('dist/NOTICES.txt', `${[heading, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
