import { printParseErrorCode, visit } from 'jsonc-parser';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { UserError } from '../protocol/errors';
import { cannot, newerVersion, withFileErrors } from './fileErrors';

/** Reads a JSON file of ours, refusing one whose `version` is later than `knownVersion`. */
export async function readVersionedJson(
  path: string,
  knownVersion: number,
  maxBytes: number,
): Promise<unknown> {
  const bytes = await withFileErrors('read', path, async () => {
    if ((await stat(path)).size <= maxBytes) return readFile(path);
    throw cannot('read', path, `a file of this kind is never over ${maxBytes >> 20} MB`);
  });
  // Windows PowerShell writes UTF-16. Either decoder drops the byte-order mark.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  const value = parse(path, new TextDecoder(encoding).decode(bytes));
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > knownVersion) {
    throw newerVersion(path, version, knownVersion);
  }
  return value;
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
