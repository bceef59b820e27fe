import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from '../setup/checkout.mjs';

const MOST_BYTES = 3_000_000;
const README = 'dist/README.md';

/** The Extensions view resolves no relative link, so pictures go and links become their text. */
function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, '')
    .replace(/\[([^\]]*)\]\((?!https?:|#)[^)]*\)/g, '$1');
}

/** Packs what is in dist/ into a .vsix at the root, and returns its path. */
export async function packageExtension() {
  const { name, version } = readJson('package.json');
  const packagePath = join(ROOT, `${name}-${version}.vsix`);
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  writeFileSync(join(ROOT, README), withoutRelativeLinks(readme));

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
