import { messageOf, UserError } from '../../protocol/errors';
import { formatBytes } from '../../protocol/format';
import { LIMITS } from '../limits';
import { fileError, sizeOf, type Chunks, type ReadRange, type SourceFile } from './sourceFile';

const CHUNK_BYTES = 1 << 19;

/** The source from start to end. */
export function readChunks(
  source: SourceFile,
  read: ReadRange,
  onProgress?: (fraction: number) => void,
): Chunks {
  return source.content?.stream(read, onProgress) ?? readSpan(read, 0, sizeOf(source), onProgress);
}

/** `size` bytes from `offset`. Each chunk is fetched while the one before it is parsed. */
export async function* readSpan(
  read: ReadRange,
  offset: number,
  size: number,
  onProgress?: (fraction: number) => void,
): Chunks {
  // Fresh memory costs a page fault for every 4 kB, so two buffers take turns.
  const rooms = [0, 1].map(() => Buffer.allocUnsafeSlow(Math.min(size, CHUNK_BYTES)));
  const fetch = (start: number): Promise<Buffer> =>
    read(offset + start, offset + Math.min(start + CHUNK_BYTES, size), rooms.reverse()[0]);
  if (size === 0) return;
  let next = fetch(0);
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    const chunk = await next;
    next = fetch(start + CHUNK_BYTES);
    // If the reader stops early, nobody awaits this.
    next.catch(() => undefined);
    onProgress?.(start / size);
    yield chunk;
  }
}

async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Packing within packing gains no allowance, since it counts against the size on disk. */
export function assertUnpacksModestly(source: SourceFile, size: number, packedSize: number): void {
  const { unpackAllowanceBytes, unpackRatio } = LIMITS;
  if (size <= unpackAllowanceBytes + unpackRatio * Math.min(packedSize, source.stats.size)) return;
  const fault = `unpacks to over the limit of ${formatBytes(unpackAllowanceBytes)} plus ${unpackRatio} times its size. If it really holds ratings, unpack it or save it as CSV first.`;
  throw fileError(source.path, fault, { code: 'too-large' });
}

export async function* inflate(source: SourceFile, packed: Chunks, kind: 'gzip' | 'zip'): Chunks {
  const [{ createGunzip, createInflateRaw }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  const inflater = (kind === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize: CHUNK_BYTES });
  // A failure anywhere in the pipeline reaches the loop below.
  pipeline(copies(packed), inflater, () => undefined);
  let size = 0;
  try {
    for await (const chunk of inflater as Chunks) {
      size += chunk.length;
      assertUnpacksModestly(source, size, inflater.bytesWritten);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw fileError(source.path, `is a damaged or incomplete ${kind} file (${messageOf(error)}).`);
  }
}

/** At least the first `size` bytes, unless that is `complete`ly all there is. */
export async function takeHead(
  chunks: Chunks,
  size: number,
): Promise<{ bytes: Buffer; complete: boolean }> {
  const taken: Buffer[] = [];
  let length = 0;
  for await (const chunk of copies(chunks)) {
    taken.push(chunk);
    length += chunk.length;
    if (length > size) return { bytes: Buffer.concat(taken, size), complete: false };
  }
  return { bytes: Buffer.concat(taken), complete: true };
}
