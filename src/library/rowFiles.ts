// The reader goes over its data more than once, and an iterable may give its rows only once. So
// rows become a file of JSON Lines, which also puts them under the very rules that files have.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../protocol/errors';
import { formatCount } from '../protocol/format';
import { throwIfCancelled, type Job } from '../protocol/job';
import type { Rows } from './api';

const CHUNK_CHARACTERS = 1 << 18;

export function isRows(value: unknown): value is Rows {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** Temporary files of rows, which only this user can read. */
export class RowFiles {
  private readonly folders: string[] = [];

  constructor(private readonly job: Job) {}

  /** Each file has its own folder, so that none is taken for another's catalogue. */
  async write(name: string, rows: Rows): Promise<string> {
    const folder = await mkdtemp(join(tmpdir(), 'reclab-rows-'));
    this.folders.push(folder);
    const path = join(folder, `${name}.jsonl`);
    this.job.report?.({ stage: `Collecting the ${name}` });
    await writeFile(path, this.chunksOf(name, rows));
    return path;
  }

  async remove(): Promise<void> {
    const options = { recursive: true, force: true, maxRetries: 5 };
    await Promise.all(this.folders.splice(0).map((folder) => rm(folder, options)));
  }

  private async *chunksOf(name: string, rows: Rows): AsyncGenerator<string> {
    let [chunk, count] = ['', 0];
    for await (const row of rows) {
      throwIfCancelled(this.job);
      count++;
      try {
        chunk += lineOf(row);
      } catch (error) {
        throw new UserError(`Entry ${formatCount(count)} of the ${name}: ${messageOf(error)}`);
      }
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
    }
    if (count === 0) throw new UserError(`There are no ${name}.`);
    yield chunk;
  }
}

function lineOf(row: unknown): string {
  if (typeof row !== 'object' || row === null) throw new Error('A row is an object or an array.');
  const withDigits = (_key: string, value: unknown): unknown =>
    typeof value === 'bigint' ? String(value) : value;
  return `${JSON.stringify(row, withDigits)}\n`;
}
