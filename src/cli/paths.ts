import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../protocol/errors';
import type { ModelRef } from '../protocol/inspection';
import { isUri } from '../protocol/locations';

export function absolute(location: string): string {
  if (location === '-') throw new UserError('Standard input cannot be read. Save it to a file.');
  return isUri(location) ? location : resolve(location);
}

export function modelAt(path: string): ModelRef {
  const isData = statOf(path)?.isFile() && isReadable(path) && !isModelFile(path);
  if (isData) {
    throw new UserError(
      `${path} is not a Recommender Lab model file. To make one from ratings, use reclab train FILE --out MODEL.`,
    );
  }
  return { kind: 'file', path: resolve(path) };
}

/** By its name, or else by the start of a safetensors file: a small 64-bit length, then `{`. */
export function isModelFile(path: string): boolean {
  if (path.toLowerCase().endsWith('.recmodel')) return true;
  if (!statOf(path)?.isFile() || !isReadable(path)) return false;
  const start = Buffer.alloc(9);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  return start.toString('latin1', 4) === '\0\0\0\0{';
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
