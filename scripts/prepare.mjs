// npm runs this before it packs the checkout, and when it installs it from a git URL.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installAndBuild, readJson, ROOT } from './setup/checkout.mjs';

/**
 * `npm install --global GIT_URL` prepares a temporary clone with a second npm, which inherits
 * --global and so links the clone where the package belongs. The first npm would then unpack
 * through that link, and delete the clone. An empty folder is put back in the link's place.
 */
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(ROOT).startsWith('git-clone')) return;
  const lib = process.platform === 'win32' ? prefix : join(prefix, 'lib');
  const installed = join(lib, 'node_modules', readJson('package.json').name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(ROOT)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

installAndBuild();
unlinkTemporaryClone();
