// A temporary file's name says which process on which machine writes it, so that what a killed
// writer left behind can be told from what a live one is still writing.
import { createHash, randomBytes } from 'node:crypto';
import { readdir, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCode } from './fileErrors';

const NAME = /^\.reclab-([\da-f]{8})-(\d+)-[\da-f]{8}\.tmp$/;
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

const thisMachine = (): string => createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

export function temporaryPathIn(folder: string): string {
  const unique = randomBytes(4).toString('hex');
  return join(folder, `.reclab-${thisMachine()}-${process.pid}-${unique}.tmp`);
}

/** Removes the temporary files of writers that died. It never fails: tidying is a courtesy. */
export async function clearAbandoned(folder: string): Promise<void> {
  const names = await readdir(folder).catch(() => []);
  const clearings = names.map(async (name) => {
    const match = NAME.exec(name);
    if (!match) return;
    const path = join(folder, name);
    const hasDied = match[1] === thisMachine() && !isRunning(Number(match[2]));
    if (hasDied || Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MS) await rm(path);
  });
  await Promise.allSettled(clearings);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only asks whether the process exists.
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}
