// yauzl reads an archive's directory. The names in it are only ever labels: nothing is written.
import * as zlib from 'node:zlib';
import {
  fromRandomAccessReaderPromise,
  getFileNameLowLevel,
  RandomAccessReader,
  type Entry,
  type ZipFile,
} from 'yauzl';
import { isUtf8 } from 'node:buffer';
import { messageOf, UserError } from '../../protocol/errors';
import { formatCount } from '../../protocol/format';
import { LIMITS } from '../limits';
import { assertUnpacksModestly, inflate, readSpan } from './chunks';
import {
  fileError,
  sizeOf,
  withSource,
  type Content,
  type ReadRange,
  type SourceFile,
} from './sourceFile';

const STORED = 0;
const DEFLATED = 8;
const UTF8_NAME = 0x800;
const READ_AHEAD_BYTES = 1 << 16;
/** Node has it from 20.15. Before that, damage shows only by a wrong size. */
const { crc32 } = zlib as Partial<typeof zlib>;

/** yauzl asks for a few bytes at a time. */
class RangeReader extends RandomAccessReader {
  private start = 0;
  private bytes: Buffer = Buffer.alloc(0);

  constructor(private readonly readRange: ReadRange) {
    super();
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    this.take(position, length)
      .then((bytes) => {
        bytes.copy(into, offset);
        done(bytes.length === length ? null : new Error('it ends too soon'));
      })
      .catch(done);
  }

  private async take(position: number, length: number): Promise<Buffer> {
    if (position < this.start || position + length > this.start + this.bytes.length) {
      this.bytes = await this.readRange(position, position + Math.max(length, READ_AHEAD_BYTES));
      this.start = position;
    }
    return this.bytes.subarray(position - this.start, position - this.start + length);
  }
}

function damaged({ path }: SourceFile, cause: string): UserError {
  return fileError(path, `is a damaged or incomplete zip archive or Excel workbook (${cause}).`);
}

async function withZip<Result>(
  source: SourceFile,
  read: ReadRange,
  use: (zip: ZipFile) => Promise<Result>,
): Promise<Result> {
  try {
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
    return await use(
      await fromRandomAccessReaderPromise(new RangeReader(read), sizeOf(source), options),
    );
  } catch (error) {
    throw error instanceof UserError ? error : damaged(source, messageOf(error).split('. ')[0]);
  }
}

/** The files of an archive, by their paths in it. */
export function listZip(source: SourceFile): Promise<Map<string, Content>> {
  return withSource(source, (read) =>
    withZip(source, read, async (zip) => {
      if (zip.entryCount > LIMITS.files) {
        const fault = `holds more than the limit of ${formatCount(LIMITS.files)} files. Unpack the ratings first.`;
        throw fileError(source.path, fault, { code: 'too-large' });
      }
      const files = new Map<string, Content>();
      for await (const entry of zip.eachEntry()) {
        const { fileNameRaw, generalPurposeBitFlag, extraFields } = entry;
        // macOS writes UTF-8 names without saying so.
        const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_NAME : 0);
        const name = getFileNameLowLevel(flags, fileNameRaw, extraFields, false).normalize();
        if (!name.endsWith('/')) files.set(name, contentOf(source, entry));
      }
      return files;
    }),
  );
}

function contentOf(source: SourceFile, entry: Entry): Content {
  const { compressionMethod, compressedSize, uncompressedSize } = entry;
  return {
    size: uncompressedSize,
    async *stream(read, onProgress) {
      if (entry.isEncrypted()) throw fileError(source.path, 'has a password. Unpack it first.');
      if (compressionMethod !== STORED && compressionMethod !== DEFLATED) {
        throw fileError(source.path, 'is packed by another method than Deflate. Unpack it first.');
      }
      assertUnpacksModestly(source, uncompressedSize, compressedSize);
      const { fileDataStart } = await withZip(source, read, (zip) =>
        zip.readLocalFileHeaderPromise(entry, { minimal: true }),
      );
      const packed = readSpan(read, fileDataStart, compressedSize, onProgress);
      let [size, sum] = [0, 0];
      for await (const chunk of compressionMethod === STORED
        ? packed
        : inflate(source, packed, 'zip')) {
        if ((size += chunk.length) > uncompressedSize) break;
        sum = crc32?.(chunk, sum) ?? entry.crc32;
        yield chunk;
      }
      if (size !== uncompressedSize) throw damaged(source, 'a file is not of its stated size');
      if (sum !== entry.crc32) throw damaged(source, 'a checksum is wrong');
    },
  };
}
