import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { UserError } from '../protocol/errors';

/** The keys under which experiments and reports name a ratings file, test file or catalogue. */
const SOURCE_KEYS = new Set(['file', 'testFile', 'items']);

/** The files that this window has read data from, so that no export is written over one. */
export class SourceFiles {
  private readonly paths = new Set<string>();

  /** Notes every source that a request to the engine, or its answer, mentions. */
  noteAllIn(message: unknown): void {
    if (typeof message !== 'object' || message === null) return;
    for (const [key, value] of Object.entries(message)) {
      if (typeof value === 'string' && SOURCE_KEYS.has(key)) this.paths.add(value);
      else this.noteAllIn(value);
    }
  }

  async refuseToOverwrite(target: string): Promise<void> {
    const [identity, ...sources] = await Promise.all([target, ...this.paths].map(identityOf));
    if (identity !== undefined && sources.includes(identity)) {
      throw new UserError(
        `${basename(target)} is a source of data, and is never overwritten. Choose another name.`,
      );
    }
  }
}

/** The same for every name of one file: through a link, or in another case. */
async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  if (!stats) return undefined;
  // Some network drives number no files.
  return stats.ino === 0n ? path.toLowerCase() : `${stats.dev}:${stats.ino}`;
}
