// A folder is a table only as Spark and its kin write one: Parquet parts, in `key=value` folders.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { unescape } from 'node:querystring';
import type { Finding } from '../../../protocol/findings';
import { formatCount } from '../../../protocol/format';
import { accessError, fileError, findSource, type SourceFile } from '../../files/sourceFile';
import { LIMITS } from '../../limits';

export interface PartFile {
  source: SourceFile;
  /** The columns that its folders' names give. */
  partition: Map<string, string>;
}

const PARTITION = /^([^._=][^=]*)=(.*)$/;
const NO_VALUE = '__HIVE_DEFAULT_PARTITION__';
const PARQUET_FILE = /^(?![._]).*\.(parquet|parq|pq)$/i;
const SURELY_A_PART = /^part[-.]\d+\b.*\.parquet$/i;
/** These keep replaced parts beside the current ones, and only their logs tell which are which. */
const VERSIONED = new Map([
  ['_delta_log', 'Delta Lake'],
  ['.hoodie', 'Hudi'],
]);

/** The parts, and the folders below `root`, whose times of change show a part that is added. */
export async function listParts(
  root: string,
): Promise<{ files: PartFile[]; folders: SourceFile[] }> {
  await refuseVersioned(tableFolderOf(root));
  const files: PartFile[] = [];
  const folders: SourceFile[] = [];
  const walk = async (folder: string, partition: Map<string, string>): Promise<void> => {
    const names = await readdir(folder).catch((error) =>
      Promise.reject(accessError(folder, error)),
    );
    for (const name of names.sort()) {
      const pair = PARTITION.exec(name);
      // Unnumbered files side by side are more likely different tables, such as movies and ratings.
      const isPart = PARQUET_FILE.test(name) && (folder !== root || /\d/.test(name));
      if (!pair && !isPart) continue;
      if (files.length + folders.length >= LIMITS.files) {
        const fault = `has more than the limit of ${formatCount(LIMITS.files)} files.`;
        throw fileError(root, fault, { code: 'too-large' });
      }
      const source = await findSource(join(folder, name));
      if (source.stats.isFile()) {
        if (isPart) files.push({ source, partition });
      } else if (pair && source.stats.isDirectory()) {
        folders.push(source);
        const value = pair[2] === NO_VALUE ? '' : unescape(pair[2]);
        await walk(source.path, new Map(partition).set(unescape(pair[1]), value));
      }
    }
  };
  await walk(root, new Map());
  if (files.length === 0) {
    throw fileError(
      root,
      'is a folder, and not one of Parquet parts. Choose the ratings file in it.',
    );
  }
  return { files, folders };
}

/** A word of the rest, if `file` is one part of a larger table. */
export async function lonePartFinding(file: string): Promise<Finding | null> {
  const folder = tableFolderOf(dirname(file));
  if (folder === dirname(file)) {
    if (!SURELY_A_PART.test(basename(file))) return null;
    if ((await namesIn(folder)).filter((name) => SURELY_A_PART.test(name)).length < 2) return null;
  }
  const message = `${basename(file)} is one part of the table in ${basename(folder)}, and only that part was read. To read them all, choose the folder.`;
  return { code: 'one-part', severity: 'warning', message };
}

function tableFolderOf(folder: string): string {
  return PARTITION.test(basename(folder)) ? tableFolderOf(dirname(folder)) : folder;
}

async function refuseVersioned(folder: string): Promise<void> {
  const kind = (await namesIn(folder)).map((name) => VERSIONED.get(name)).find(Boolean);
  if (!kind) return;
  const fault = `is a ${kind} table, whose folder also holds rows that were deleted or replaced. Write its current rows out as plain Parquet.`;
  throw fileError(folder, fault);
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
