import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../protocol/errors';
import type { ExperimentInput } from '../protocol/experiment';
import type { ModelRef } from '../protocol/inspection';
import { isUri } from '../protocol/locations';

type Inputs = (string | undefined)[];

export function absolute(location: string): string {
  if (location === '-') throw new UserError('Standard input cannot be read. Save it to a file.');
  return isUri(location) ? location : resolve(location);
}

export function modelAt(path: string): ModelRef {
  const isData = statOf(path)?.isFile() && isAllowed(path, constants.R_OK) && !isModelFile(path);
  if (isData) {
    throw new UserError(
      `${path} is not a Recommender Lab model file. To make one from ratings, use reclab train FILE --out MODEL.`,
    );
  }
  return { kind: 'file', path: resolve(path) };
}

export function inputsOf(experiment: ExperimentInput | null): Inputs {
  return [experiment?.data.file, experiment?.data.items, experiment?.split?.testFile];
}

export function isExperimentFile(path: string): boolean {
  return /\.reclab\.json$/i.test(path);
}

/** By its name, or else by the start of a safetensors file: a small 64-bit length, then `{`. */
export function isModelFile(path: string): boolean {
  if (path.toLowerCase().endsWith('.recmodel')) return true;
  if (!statOf(path)?.isFile() || !isAllowed(path, constants.R_OK)) return false;
  const start = Buffer.alloc(9);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  return start.toString('latin1', 4) === '\0\0\0\0{';
}

/** Refuses, before any long work, an `--out` that cannot be written or that is one of `inputs`. */
export function outputPath(out: string, inputs: Inputs): string {
  const path = resolve(out);
  const existing = statOf(path);
  if (!statOf(dirname(path))?.isDirectory()) refuse(out, 'its folder does not exist');
  if (!isAllowed(dirname(path), constants.W_OK)) refuse(out, 'its folder is read-only');
  if (!existing) return path;
  if (!existing.isFile())
    refuse(out, existing.isDirectory() ? 'it is a folder' : 'it is not a file');
  if (!isAllowed(path, constants.W_OK)) refuse(out, 'it is read-only');
  // By identity, not by name, which links and letter case would get round.
  const isSame = (input?: BigIntStats): boolean =>
    input?.ino === existing.ino && input.dev === existing.dev;
  if (inputs.some((input) => input !== undefined && isSame(statOf(input)))) {
    refuse(out, 'it is one of the input files');
  }
  return path;
}

/** A model only replaces a model. That also guards a catalogue that is yet to be found. */
export function modelOutputPath(out: string, inputs: Inputs): string {
  const path = outputPath(out, inputs);
  if (statOf(path)?.size && !isModelFile(path)) refuse(out, 'it exists, and is not a model');
  return path;
}

function refuse(out: string, cause: string): never {
  throw new UserError(`Cannot write ${out}: ${cause}. Choose another --out.`);
}

function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}
