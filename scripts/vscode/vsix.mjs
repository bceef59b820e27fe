import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from '../setup/checkout.mjs';

const MOST_BYTES = 3_000_000;
const README = 'dist/README.md';

/** Whoever has the package needs the editor's manual, not the README's steps for a clone. */
function packagedReadme() {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const [title, summary] = read('README.md').split(/\r?\n\r?\n/);
  const manual = read('docs/editor.md').replace(/^#/gm, '##');
  return withoutRelativeLinks([title, summary, manual].join('\n\n'));
}

/** The Extensions view resolves no relative link, so pictures go and links name their page. */
function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, '')
    .replace(/\[([^\]]*)\]\((?!https?:|#)([^)#]*)[^)]*\)/g, '$1 (`docs/$2` in the source)');
}

/** Packs what is in dist/ into a .vsix at the root, and returns its path. */
export async function packageExtension() {
  const { name, version } = readJson('package.json');
  const packagePath = join(ROOT, `${name}-${version}.vsix`);
  writeFileSync(join(ROOT, README), packagedReadme());

  const { createVSIX } = await import('@vscode/vsce');
  await createVSIX({
    cwd: ROOT,
    packagePath,
    readmePath: README,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  const { size } = statSync(packagePath);
  if (size > MOST_BYTES) throw new Error(`The package has ${size} bytes, over ${MOST_BYTES}.`);
  return packagePath;
}
