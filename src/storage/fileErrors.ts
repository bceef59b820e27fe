import { UserError } from '../protocol/errors';

const CAUSES: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it is larger than this disk or account allows a file to be',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOTDIR: 'its folder does not exist',
  ENAMETOOLONG: 'the name is too long',
};

/** The code of a failed system call, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error
    ? String(error.code)
    : undefined;
}

export function cannot(verb: 'read' | 'write' | 'delete', path: string, cause: string): UserError {
  return new UserError(`Cannot ${verb} ${path}: ${cause}.`, 'bad-input', { file: path });
}

/** Runs file operations on `path`, and puts a failed system call into the user's words. */
export async function withFileErrors<T>(
  verb: 'read' | 'write' | 'delete',
  path: string,
  operate: () => Promise<T>,
): Promise<T> {
  try {
    return await operate();
  } catch (error) {
    const code = systemCode(error);
    if (code === undefined) throw error;
    const missing = verb === 'write' ? 'its folder does not exist' : 'there is no such file';
    const cause = code === 'ENOENT' ? missing : CAUSES[code];
    throw cannot(verb, path, cause ?? `the system reported ${code}`);
  }
}

/** The result of a file operation, or null if what it names is not there. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | null> {
  try {
    return await operation;
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return null;
    throw error;
  }
}

export function newerVersion(path: string, version: number, known: number): UserError {
  return cannot(
    'read',
    path,
    `it is in a newer format (version ${version}; this release reads up to ${known}). ` +
      'Update Recommender Lab to open it',
  );
}
