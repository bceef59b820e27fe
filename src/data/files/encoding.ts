import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { UserError } from '../../protocol/errors';
import { literal, setting } from '../../protocol/mentions';
import type { Chunks } from './sourceFile';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const EMPTY = Buffer.alloc(0);

/** In text of one character a byte: a well-formed UTF-8 sequence, or else one stray high byte. */
const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/** Bytes 0x80 to 0x9F. Some Node releases decode Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** The standard name of the encoding that the user calls `label`. */
export function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label.replace(/^utf-?16-?([lb]e)$/i, 'utf-16$1')).encoding;
  } catch {
    throw new UserError(
      `${setting('data.encoding')}: "${literal(label)}" is not known. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
}

export function detectEncoding(head: Buffer): string {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of its digits and separators.
  const start = head.subarray(0, 1024);
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > start.length / 6 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > start.length / 6 && zeros[1] < zeros[0] / 8) return 'utf-16be';

  if (isUtf8(head) || isUtf8(head.subarray(0, wholeCharacters(head)))) return 'utf-8';
  const matches = head.toString('latin1').match(HIGH_BYTES) ?? [];
  const strays = matches.filter((match) => match.length === 1).length;
  return strays > matches.length / 2 ? 'windows-1252' : 'utf-8';
}

/** The length of `bytes` without a last UTF-8 sequence that the next chunk may continue. */
function wholeCharacters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3); at--) {
    if (bytes[at] < 0x80) break;
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** Passes UTF-8 through uncopied. Stray bytes, as in a file edited on two systems, are mended. */
async function* mendUtf8(chunks: Chunks, onMend?: () => void): Chunks {
  const mend = (bytes: Buffer): Buffer => {
    if (isUtf8(bytes)) return bytes;
    onMend?.();
    const mended = bytes
      .toString('latin1')
      .replace(HIGH_BYTES, (match) =>
        match.length > 1 ? match : Buffer.from(fromWindows1252(match)).toString('latin1'),
      );
    return Buffer.from(mended, 'latin1');
  };
  let held = EMPTY;
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const end = wholeCharacters(bytes);
    held = Buffer.from(bytes.subarray(end));
    yield mend(bytes.subarray(0, end));
  }
  yield mend(held);
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  if (encoding === 'windows-1252') {
    for await (const chunk of chunks) yield Buffer.from(fromWindows1252(chunk.toString('latin1')));
    return;
  }
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Valid UTF-8 with no byte-order mark, cut between characters: all that the parsers ever see. */
export async function* toUtf8(chunks: Chunks, encoding: string, onMend?: () => void): Chunks {
  const text = encoding === 'utf-8' ? mendUtf8(chunks, onMend) : transcode(chunks, encoding);
  let first = true;
  for await (const chunk of text) {
    if (chunk.length === 0) continue;
    yield first && BYTE_ORDER_MARK.equals(chunk.subarray(0, 3)) ? chunk.subarray(3) : chunk;
    first = false;
  }
}
