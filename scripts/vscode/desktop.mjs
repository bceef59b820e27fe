import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const IS_WINDOWS = process.platform === 'win32';

export const HAS_DISPLAY =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);

/** How to run the `code` on the PATH without a shell, which would interpret a file's name. */
export function findDesktopCode() {
  const name = IS_WINDOWS ? 'code.cmd' : 'code';
  const folders = (process.env.PATH ?? '').split(delimiter);
  const folder = folders.find((folder) => existsSync(join(folder, name)));
  if (folder === undefined) return undefined;
  if (!IS_WINDOWS) return { command: [join(folder, name)] };

  // The batch file runs Code.exe as Node on cli.js, both named relative to its own folder.
  const parts = readFileSync(join(folder, name), 'utf8').matchAll(/"%~dp0([^"]+)"/g);
  const command = [...parts].map(([, path]) => join(folder, path));
  return command.length > 0 ? { command, env: { ELECTRON_RUN_AS_NODE: '1' } } : undefined;
}
