import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing, withFileErrors } from './fileErrors';

const HASH_WHOLE_UP_TO = 256 << 20;
const BLOCK_BYTES = 1 << 20;
const SAMPLED_BLOCKS = 16;
const REMEMBERED_FILES = 1000;
const LEFT_BY_FILE_BROWSERS = /^(\.DS_Store|\._.*|Thumbs\.db|desktop\.ini)$/i;

const remembered = new Map<string, { stamp: string; digest: string }>();

/** A hash of what the files (or folders of parts) hold, or null if one is missing. */
export async function fingerprintFiles(paths: string[]): Promise<string | null> {
  const hash = createHash('sha256');
  for (const path of paths) {
    const digest = await withFileErrors('read', path, () => unlessMissing(digestOf(path)));
    if (digest === null) return null;
    hash.update(digest);
  }
  return hash.digest('hex').slice(0, 32);
}

async function digestOf(path: string): Promise<string | null> {
  const stats = await stat(path);
  if (stats.isDirectory()) {
    const names = (await readdir(path)).filter((name) => !LEFT_BY_FILE_BROWSERS.test(name));
    return fingerprintFiles(names.sort().map((name) => join(path, name)));
  }
  // Reading a pipe would take the data from the reader that it is meant for.
  if (!stats.isFile()) return String(stats.mtimeMs);

  const stamp = [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino].join();
  const known = remembered.get(path);
  if (known?.stamp === stamp) return known.digest;
  const digest = await hashFile(path, stats);
  if (remembered.size >= REMEMBERED_FILES) remembered.clear();
  remembered.set(path, { stamp, digest });
  return digest;
}

/**
 * A large file is known by its size, evenly spaced blocks and its time of modification. The time
 * catches an edit between the blocks, at the price of calling a fresh copy changed.
 */
async function hashFile(path: string, { size, mtimeMs }: Stats): Promise<string> {
  const hash = createHash('sha256');
  const feed = async (range: { start?: number; end?: number }): Promise<void> => {
    const blocks = createReadStream(path, { ...range, highWaterMark: BLOCK_BYTES });
    for await (const block of blocks) hash.update(block as Buffer);
  };
  if (size <= HASH_WHOLE_UP_TO) {
    await feed({});
  } else {
    hash.update(`${size} ${Math.floor(mtimeMs)}`);
    for (let block = 0; block < SAMPLED_BLOCKS; block++) {
      const start = Math.floor(((size - BLOCK_BYTES) * block) / (SAMPLED_BLOCKS - 1));
      await feed({ start, end: start + BLOCK_BYTES - 1 });
    }
  }
  return hash.digest('hex');
}
