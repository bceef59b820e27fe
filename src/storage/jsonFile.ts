import { printParseErrorCode, visit } from 'jsonc-parser';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { UserError } from '../protocol/errors';
import { cannot, newerVersion, withFileErrors } from './fileErrors';

interface JsonFormat {
  /** Such as "an experiment file". */
  kind: string;
  version: number;
  maxBytes: number;
}

/** Reads a JSON file of ours, refusing one whose `version` is later than its format's. */
export async function readVersionedJson(
  path: string,
  { kind, version: knownVersion, maxBytes }: JsonFormat,
): Promise<unknown> {
  const bytes = await withFileErrors('read', path, async () => {
    if ((await stat(path)).size <= maxBytes) return readFile(path);
    throw cannot(
      'read',
      path,
      `it is too large for ${kind}, which is never over ${maxBytes >> 20} MB`,
    );
  });
  const value = parse(path, decode(path, bytes));
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > knownVersion) {
    throw newerVersion(path, version, knownVersion);
  }
  return value;
}

function decode(path: string, bytes: Buffer): string {
  // Windows PowerShell writes UTF-16. Either decoder drops the byte-order mark.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A letter read wrongly in a filter would silently select other rows.
    throw cannot('read', path, 'it is not UTF-8 text. Save it as UTF-8');
  }
}

function parse(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw locateSyntaxError(path, text);
  }
}

/** `JSON.parse` does not always say where it stopped. */
function locateSyntaxError(path: string, text: string): UserError {
  const refusal = `${basename(path)} is not valid JSON`;
  const onError = (code: number, _start: number, _length: number, lineIndex: number): never => {
    const line = lineIndex + 1;
    const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
    const message = `${refusal}: ${cause.toLowerCase()} at line ${line}.`;
    throw new UserError(message, 'bad-input', { file: path, line });
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof UserError) return error; // Otherwise it is nested too deeply to follow.
  }
  return new UserError(`${refusal}.`, 'bad-input', { file: path });
}
