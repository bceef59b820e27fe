import { LIMITS } from '../../limits';
import { CARRIAGE_RETURN, LINE_FEED, nextLine, QUOTE, SPACE } from '../../files/ascii';

export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
const BACKSLASH = 0x5c;
const APOSTROPHE = 0x27;
const COLON = 0x3a;
const COMMA = 0x2c;

/** The bytes ran out in mid-value. */
export class OutOfBytes extends Error {}
export class BadJson extends Error {}
export class TooDeep extends Error {}

const IN_WORD = new Uint8Array(256).map((_, byte) =>
  Number(/[\w.+-]/.test(String.fromCharCode(byte))),
);
/** Of `// comment`, `# comment` and a Markdown code fence. */
const COMMENT_STARTS = Buffer.from('/#`');

export function isQuote(byte: number): boolean {
  return byte === QUOTE || byte === APOSTROPHE;
}

/**
 * Steps through JSON where it lies, so that numbers keep every digit and long texts are never
 * copied. It also takes what people call JSON: trailing commas, comment lines, NaN, and Python's
 * single quotes and None.
 */
export class JsonCursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  line = 1;
  /** The last string or word that was read, without its quotes. */
  tokenStart = 0;
  tokenEnd = 0;
  tokenHasEscapes = false;

  /** The next byte that is not a space or in a comment. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte > SPACE) {
        if (byte !== COMMENT_STARTS[0] && byte !== COMMENT_STARTS[1] && byte !== COMMENT_STARTS[2])
          return byte;
        this.skipLine();
        this.at--;
      } else if (byte === LINE_FEED) this.line++;
      else if (byte === CARRIAGE_RETURN) {
        if (this.at + 1 === bytes.length) break;
        if (bytes[this.at + 1] !== LINE_FEED) this.line++;
      }
    }
    throw new OutOfBytes();
  }

  skipLine(): void {
    const { bytes } = this;
    const next = nextLine(bytes, this.at, bytes.length);
    if (next === bytes.length && bytes[next - 1] !== LINE_FEED) throw new OutOfBytes();
    this.at = next;
    this.line++;
  }

  /** Steps to the next member of an object or array, or past its `close` and returns false. */
  hasMember(close: number, isFirst: boolean): boolean {
    let byte = this.peek();
    if (!isFirst && byte !== close) {
      this.expect(COMMA);
      byte = this.peek();
    }
    if (byte !== close) return true;
    this.at++;
    return false;
  }

  skipCommas(): number {
    while (this.peek() === COMMA) this.at++;
    return this.peek();
  }

  /** Reads a key as the token, and its colon. */
  readKey(): void {
    this.readToken();
    this.expect(COLON);
  }

  readToken(): void {
    const first = this.peek();
    if (isQuote(first)) return this.readString(first);
    const { bytes } = this;
    let at = (this.tokenStart = this.at);
    while (at < bytes.length && IN_WORD[bytes[at]]) at++;
    if (at === bytes.length) throw new OutOfBytes();
    if (at === this.at) throw this.unexpected();
    this.tokenEnd = this.at = at;
    this.tokenHasEscapes = false;
  }

  tokenText(): string {
    const text = this.bytes.toString('utf8', this.tokenStart, this.tokenEnd);
    return this.tokenHasEscapes ? unescapeText(text) : text;
  }

  skipValue(depth: number): void {
    const open = this.peek();
    if (open !== OPEN_OBJECT && open !== OPEN_ARRAY) return this.readToken();
    this.enter(depth);
    const close = open === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
    for (let isFirst = true; this.hasMember(close, isFirst); isFirst = false) {
      if (open === OPEN_OBJECT) this.readKey();
      this.skipValue(depth + 1);
    }
  }

  /** Steps past the bracket that opens a value `depth` levels down. */
  enter(depth: number): void {
    if (depth >= LIMITS.nesting) throw new TooDeep();
    this.at++;
  }

  unexpected(): BadJson {
    const [character] = this.bytes.toString('utf8', this.at, this.at + 4);
    return new BadJson(`unexpected ${JSON.stringify(character)}`);
  }

  private expect(byte: number): void {
    if (this.peek() !== byte) throw this.unexpected();
    this.at++;
  }

  private readString(quote: number): void {
    const { bytes } = this;
    this.tokenStart = this.at + 1;
    this.tokenHasEscapes = false;
    for (let at = this.tokenStart; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        this.tokenEnd = at;
        this.at = at + 1;
        return;
      }
      if (byte === BACKSLASH) {
        this.tokenHasEscapes = true;
        at++;
      } else if (byte === LINE_FEED) throw new BadJson('a quote is never closed');
    }
    throw new OutOfBytes();
  }
}

const ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));

/** In UTF-8, the result is never longer than `text`. */
export function unescapeText(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/gs, (_, code: string) =>
    code.length > 1
      ? String.fromCharCode(parseInt(code.slice(1), 16))
      : (ESCAPES.get(code) ?? code),
  );
}
