// Plain JavaScript can pass anything, and a misspelt option must not be ignored in silence.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod/mini';
import { UserError } from '../protocol/errors';
import { parseWith } from '../protocol/experiment';

export function callback<Callback>(): z.ZodMiniOptional<z.ZodMiniCustom<Callback, Callback>> {
  return z.optional(z.custom<Callback>((value) => typeof value === 'function', 'Give a function'));
}

/** Past 2⁵³ a number has lost digits, and could be someone else's id. */
const isId = (value: unknown): boolean =>
  typeof value === 'number'
    ? Math.abs(value) <= Number.MAX_SAFE_INTEGER
    : typeof value === 'string' || typeof value === 'bigint';

export const id = z.pipe(
  z.custom<string | number | bigint>(isId, 'An id is text, a bigint, or a number below 2^53'),
  z.transform(String),
);

/** Absolute, so that it keeps its meaning if the process changes its folder. */
export const path = z.pipe(
  z.custom<string | { href: string }>(
    (value) => (value instanceof URL ? value.protocol === 'file:' : isText(value)),
    'Give a path, or a file: URL',
  ),
  z.transform((value) => (typeof value === 'string' ? resolve(value) : fileURLToPath(value.href))),
);

const isText = (value: unknown): boolean => typeof value === 'string' && /^[^\0]+$/.test(value);

export const JOB_OPTIONS = {
  signal: z.optional(z.instanceof(AbortSignal)),
  onProgress: callback<(progress: object) => void>(),
};

/** Checks one argument, and names it if it is at fault. */
export function checked<T>(name: string, schema: z.ZodMiniType<T>, value: unknown): T {
  try {
    return parseWith(schema, value);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${name}: ${error.message}`) : error;
  }
}
