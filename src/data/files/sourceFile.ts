import type { Stats } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { messageOf, UserError, type ErrorCode } from '../../protocol/errors';

/** A file as it was when first seen. Every later read must find it the same. */
export interface SourceFile {
  path: string;
  stats: Stats;
  /** What is read in place of the file's own bytes: a file in an archive, or a sheet as text. */
  content?: Content;
  /** An archive's file that must be read out of order, unpacked. `withSource` lends these bytes. */
  held?: Buffer;
}

/** A chunk may be written over as soon as the next is asked for. */
export type Chunks = AsyncIterable<Buffer>;

export interface Content {
  /** Roughly, in bytes. */
  size: number;
  stream(read: ReadRange, onProgress?: (fraction: number) => void): Chunks;
}

/** How many bytes `withSource` lends. */
export function sizeOf({ stats, held }: SourceFile): number {
  return held?.length ?? stats.size;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist.',
  ENOTDIR: 'does not exist.',
  EACCES: 'cannot be read: permission is denied.',
  EPERM: 'cannot be read: permission is denied, or another program has locked it.',
  EBUSY: 'is locked by another program. Close it there and try again.',
};

/** An error whose message is the file's name followed by `fault`. */
export function fileError(
  file: string,
  fault: string,
  { code, line }: { code?: ErrorCode; line?: number } = {},
): UserError {
  return new UserError(`${basename(file)} ${fault}`, code, { file, line });
}

/** Puts the system's failure to reach a file into the user's words. */
export function accessError(file: string, error: unknown): UserError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return new UserError(`${file} ${cause ?? `cannot be read: ${messageOf(error)}`}`, 'bad-input', {
    file,
  });
}

export async function findSource(path: string): Promise<SourceFile> {
  try {
    return { path, stats: await stat(path) };
  } catch (error) {
    throw accessError(path, error);
  }
}

async function assertUnchanged({ path, stats }: SourceFile): Promise<void> {
  const now = await stat(path).catch(() => null);
  if (!now) throw fileError(path, 'was moved or deleted while it was being read.');
  if (now.size !== stats.size || now.mtimeMs !== stats.mtimeMs || now.ino !== stats.ino) {
    throw fileError(path, 'changed while it was being read. Try again once it is fully written.');
  }
}

/** The bytes from `start` to `end`: in `room`, or else in a new buffer of just that size. */
export type ReadRange = (
  start: number,
  end: number,
  room?: Buffer<ArrayBuffer>,
) => Promise<Buffer<ArrayBuffer>>;

/** Lends `use` the file's bytes, and vouches afterwards that they all came from one version. */
export async function withSource<Result>(
  source: SourceFile,
  use: (read: ReadRange) => Promise<Result>,
): Promise<Result> {
  let handle: FileHandle | undefined;
  const fail = (error: unknown): never => {
    throw accessError(source.path, error);
  };
  try {
    const opened = (handle = await open(source.path).catch(fail));
    return await use(async (start, end, room) => {
      const length = Math.max(0, Math.min(end, sizeOf(source)) - start);
      const bytes = room?.subarray(0, length) ?? Buffer.allocUnsafeSlow(length);
      for (let filled = source.held?.subarray(start).copy(bytes) ?? 0; filled < bytes.length;) {
        const { bytesRead } = await opened
          .read(bytes, filled, bytes.length - filled, start + filled)
          .catch(fail);
        if (bytesRead === 0) throw fileError(source.path, 'ends before its stated size.');
        filled += bytesRead;
      }
      return bytes;
    });
  } finally {
    await handle?.close();
    // A change is the true cause of whatever else went wrong, so it replaces that error.
    await assertUnchanged(source);
  }
}
