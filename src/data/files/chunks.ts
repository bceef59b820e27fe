import { messageOf, UserError } from '../../protocol/errors';
import { LIMITS } from '../limits';
import { fileError, type ReadRange, type SourceFile } from './sourceFile';

/** A chunk may be written over as soon as the next is asked for. */
export type Chunks = AsyncIterable<Buffer>;

const CHUNK_BYTES = 1 << 19;

/** The file from start to end. Each chunk is fetched while the one before it is parsed. */
export async function* readChunks(
  { stats: { size } }: SourceFile,
  read: ReadRange,
  onProgress?: (fraction: number) => void,
): Chunks {
  // Fresh memory costs a page fault for every 4 kB, so two buffers take turns.
  const rooms = [0, 1].map(() => Buffer.allocUnsafeSlow(Math.min(size, CHUNK_BYTES)));
  let next = read(0, CHUNK_BYTES, rooms[0]);
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    const chunk = await next;
    next = read(start + CHUNK_BYTES, start + 2 * CHUNK_BYTES, rooms.reverse()[0]);
    // If the reader stops early, nobody awaits this.
    next.catch(() => undefined);
    onProgress?.(start / size);
    yield chunk;
  }
}

async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

export async function* gunzip(source: SourceFile, packed: Chunks): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure anywhere in the pipeline reaches the loop below.
  pipeline(copies(packed), inflater, () => undefined);
  let size = 0;
  try {
    for await (const chunk of inflater as Chunks) {
      size += chunk.length;
      if (size > LIMITS.unpackAllowanceBytes + LIMITS.unpackRatio * inflater.bytesWritten) {
        const fault = `unpacks to over ${LIMITS.unpackRatio} times its size, which is the limit. If it really holds ratings, unpack it first.`;
        throw fileError(source.path, fault, { code: 'too-large' });
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw fileError(source.path, `is a damaged or incomplete gzip file (${messageOf(error)}).`);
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
