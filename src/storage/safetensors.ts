// The safetensors container: 8 bytes that give the header's length, a JSON header, then the
// tensors' little-endian bytes. Ours ends with a tensor that is the SHA-256 of every byte before
// it, so one pass writes or checks a file, header included.
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import * as z from 'zod/mini';
import { throwIfCancelled, type Job } from '../protocol/job';

export type Tensor = Float32Array | Uint32Array | Uint8Array;

/** Why a file is not a whole, unaltered container. */
export class ContainerError extends Error {
  constructor(readonly fault: 'foreign' | 'truncated' | 'altered') {
    super(fault);
  }
}

const ARRAY_TYPES = { F32: Float32Array, U32: Uint32Array, U8: Uint8Array };
const LENGTH_BYTES = 8;
const CHECKSUM = 'checksum';
const CHECKSUM_BYTES = 32;
const MAX_HEADER_BYTES = 16 << 20;
const SLICE_BYTES = 8 << 20;

const size = z.int().check(z.gte(0));
const entrySchema = z.object({
  dtype: z.enum(['F32', 'U32', 'U8']),
  shape: z.tuple([size]),
  data_offsets: z.tuple([size, size]),
});
type Entry = z.output<typeof entrySchema>;

interface Header {
  metadata: Record<string, unknown>;
  entries: Record<string, unknown>;
  /** The start of the file, up to the first tensor. */
  bytes: Uint8Array;
}

/** The file's bytes, as views of the tensors: nothing large is copied. */
export function* encodeContainer(
  metadata: Record<string, string>,
  tensors: Map<string, Tensor>,
  onProgress: (fraction: number) => void,
): Generator<Uint8Array> {
  // The widest first, so that every tensor is aligned for readers that map the file.
  const ordered = [...tensors].sort(([, a], [, b]) => b.BYTES_PER_ELEMENT - a.BYTES_PER_ELEMENT);
  const header = encodeHeader(metadata, [...ordered, [CHECKSUM, new Uint8Array(CHECKSUM_BYTES)]]);
  const total = ordered.reduce((sum, [, tensor]) => sum + tensor.byteLength, 0);
  const hash = createHash('sha256').update(header);
  yield header;
  let done = 0;
  for (const slice of ordered.flatMap(([, tensor]) => slicesOf(tensor))) {
    hash.update(slice);
    yield slice;
    onProgress((done += slice.length) / total);
  }
  yield hash.digest();
}

function encodeHeader(metadata: Record<string, string>, tensors: [string, Tensor][]): Buffer {
  let offset = 0;
  const entries = tensors.map(([name, tensor]): [string, Entry] => [
    name,
    {
      dtype: tensor instanceof Float32Array ? 'F32' : tensor instanceof Uint32Array ? 'U32' : 'U8',
      shape: [tensor.length],
      data_offsets: [offset, (offset += tensor.byteLength)],
    },
  ]);
  const json = JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) });
  const paddedLength = Math.ceil(Buffer.byteLength(json) / 8) * 8;
  const header = Buffer.alloc(LENGTH_BYTES + paddedLength, ' ');
  header.writeBigUInt64LE(BigInt(paddedLength));
  header.write(json, LENGTH_BYTES);
  return header;
}

export async function readHeader(file: FileHandle): Promise<Header> {
  // What a very short file lacks is taken to be right, so that it is judged on what it has.
  const start = Buffer.from('\0'.repeat(LENGTH_BYTES) + '{');
  await file.read(start, 0, start.length, 0);
  const length = Number(start.readBigUInt64LE());
  if (length > MAX_HEADER_BYTES || start.toString('latin1', LENGTH_BYTES) !== '{') {
    throw new ContainerError('foreign');
  }
  const bytes = Buffer.alloc(LENGTH_BYTES + length);
  await fill(file, bytes, 0);
  try {
    const json = bytes.toString('utf8', LENGTH_BYTES);
    const { __metadata__: metadata, ...entries } = JSON.parse(json) as Record<string, object>;
    return { metadata: { ...metadata }, entries, bytes };
  } catch {
    throw new ContainerError('altered');
  }
}

/** Reads each tensor straight into its own array, once the file is known to be long enough. */
export async function readTensors(
  file: FileHandle,
  header: Header,
  job: Job,
  onProgress: (fraction: number) => void,
): Promise<Map<string, Tensor>> {
  const { entries, dataBytes } = layoutOf(header);
  const fileBytes = (await file.stat()).size;
  const spareBytes = fileBytes - header.bytes.length - dataBytes;
  if (spareBytes !== 0) throw new ContainerError(spareBytes < 0 ? 'truncated' : 'altered');

  const hash = createHash('sha256').update(header.bytes);
  const tensors = new Map<string, Tensor>();
  let position = header.bytes.length;
  for (const [name, { dtype, shape }] of entries) {
    const tensor = new ARRAY_TYPES[dtype](shape[0]);
    for (const slice of slicesOf(tensor)) {
      throwIfCancelled(job);
      await fill(file, slice, position);
      if (name !== CHECKSUM) hash.update(slice);
      onProgress((position += slice.length) / fileBytes);
    }
    tensors.set(name, tensor);
  }
  const checksum = tensors.get(CHECKSUM);
  if (!(checksum instanceof Uint8Array) || !hash.digest().equals(checksum)) {
    throw new ContainerError('altered');
  }
  tensors.delete(CHECKSUM);
  return tensors;
}

/** The entries in file order. They must follow one another with no gap and no overlap. */
function layoutOf(header: Header): { entries: [string, Entry][]; dataBytes: number } {
  const parsed = z.record(z.string(), entrySchema).safeParse(header.entries);
  if (!parsed.success) throw new ContainerError('altered');
  const entries = Object.entries(parsed.data).sort(
    ([, { data_offsets: a }], [, { data_offsets: b }]) => a[0] - b[0] || a[1] - b[1],
  );
  let dataBytes = 0;
  for (const [, { dtype, shape, data_offsets }] of entries) {
    const [start, end] = data_offsets;
    if (start !== dataBytes || end - start !== shape[0] * ARRAY_TYPES[dtype].BYTES_PER_ELEMENT) {
      throw new ContainerError('altered');
    }
    dataBytes = end;
  }
  return { entries, dataBytes };
}

function slicesOf({ buffer, byteOffset, byteLength }: Tensor): Uint8Array[] {
  return Array.from({ length: Math.ceil(byteLength / SLICE_BYTES) }, (_, slice) => {
    const start = slice * SLICE_BYTES;
    return new Uint8Array(buffer, byteOffset + start, Math.min(SLICE_BYTES, byteLength - start));
  });
}

async function fill(file: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await file.read(bytes, done, bytes.length - done, position + done);
    if (bytesRead === 0) throw new ContainerError('truncated');
    done += bytesRead;
  }
}
