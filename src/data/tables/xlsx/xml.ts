import { Parser } from 'saxen';
import { yieldIfDue } from '../../../core/yielding';
import { formatBytes } from '../../../protocol/format';
import { fileError, type Chunks } from '../../files/sourceFile';
import { LIMITS } from '../../limits';

export type Attributes = Record<string, string | undefined>;

/** Elements are named without their prefixes. Attribute values are as written. */
export interface XmlHandler {
  open(name: string, attributes: () => Attributes): void;
  /** `text` is what stood since the last tag opened. */
  close?(name: string, text: string): void;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** saxen's own decoder garbles characters beyond U+FFFF. */
export function decodeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(#x[\da-f]+|#\d+|\w+);/gi, (whole, name: string) => {
    const code = name.startsWith('#') ? Number(`0${name.slice(1)}`) : NaN;
    return code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? whole);
  });
}

export function damagedWorkbook(file: string, cause: string): Error {
  return fileError(file, `is a damaged Excel workbook (${cause}).`);
}

export function overlongCell(file: string): Error {
  const fault = `has a cell or row longer than the limit of ${formatBytes(LIMITS.recordBytes)}.`;
  return fileError(file, fault, { code: 'too-large' });
}

/** Parses `xml`, and pauses after each chunk. Declared entities are never expanded or fetched. */
export async function* parseXml(
  file: string,
  xml: Chunks,
  handler: XmlHandler,
): AsyncIterable<void> {
  let text = '';
  let depth = 0;
  let bytesSinceTag = 0;
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      if (++depth > LIMITS.nesting) {
        const fault = `is nested deeper than the limit of ${LIMITS.nesting} levels.`;
        throw fileError(file, fault, { code: 'too-large' });
      }
      text = '';
      bytesSinceTag = 0;
      handler.open(local(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      handler.close?.(local(name), text);
    })
    .on('text', (piece) => (text += decodeXml(piece)))
    .on('cdata', (piece) => (text += piece))
    .on('error', ({ message }) => {
      throw damagedWorkbook(file, message.slice(0, 80).replace(/\p{Cc}/gu, ' '));
    });
  const decoder = new TextDecoder();
  for await (const chunk of xml) {
    if ((bytesSinceTag += chunk.length) > LIMITS.recordBytes) throw overlongCell(file);
    parser.write(decoder.decode(chunk, { stream: true }));
    await yieldIfDue({});
    yield;
  }
  parser.end();
  if (depth !== 0) throw damagedWorkbook(file, 'a part of it is cut short');
  yield;
}
