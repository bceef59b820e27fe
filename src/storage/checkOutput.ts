// The one rule for what a file that the user asks for may replace.
import { realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Destination } from '../protocol/engineApi';
import { UserError, type ErrorCode } from '../protocol/errors';
import { findTarget } from './atomicWrite';
import { unlessMissing, withFileErrors } from './fileErrors';
import { isOfKind, nounOf, type OutputKind } from './outputKinds';

/**
 * An output replaces only an empty file or one of its own kind, unless the user has confirmed it,
 * and never an input. `findInputs` is called only if there is a file to lose.
 */
export async function checkOutput(
  kind: OutputKind,
  { path, overwrite, inputs = [] }: Destination,
  findInputs: () => Promise<string[]> | string[] = () => [],
): Promise<void> {
  const { target } = await withFileErrors('write', path, () => findTarget(path));
  const existing = await withFileErrors('write', path, () => unlessMissing(stat(target)));
  if (!existing) return;

  const refusal = (cause: string, code?: ErrorCode): UserError =>
    new UserError(`Cannot write ${path}: ${cause}. Choose another name.`, code, { file: path });
  const identities = await Promise.all([...inputs, ...(await findInputs())].map(identityOf));
  const isInput = async (place: string): Promise<boolean> => {
    const identity = await identityOf(place);
    return identity !== null && identities.includes(identity);
  };

  if (await isInput(target)) throw refusal('it is one of the input files');
  if (existing.size === 0 || (await isOfKind(target, kind))) return;
  // A Spark model, or a table in parts, is a folder.
  for (let folder = dirname(target); folder !== dirname(folder); folder = dirname(folder)) {
    if (await isInput(folder)) throw refusal('it is part of an input folder');
  }
  if (!overwrite) throw refusal(`it exists, and is not ${nounOf(kind)}`, 'needs-overwrite');
}

/** The same for every name of one file: through a link, or in another letter case. */
async function identityOf(path: string): Promise<string | null> {
  try {
    const { dev, ino } = await stat(path, { bigint: true });
    // Some network drives number no files.
    return ino === 0n ? (await realpath(path)).toLowerCase() : `${dev}:${ino}`;
  } catch {
    return null;
  }
}
