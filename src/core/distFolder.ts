import { basename, join } from 'node:path';

/** Where the built files are: beside this code when it is bundled, else two folders up. */
export const DIST_FOLDER =
  basename(__dirname) === 'core' ? join(__dirname, '..', '..', 'dist') : __dirname;
