import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { DataSpec } from '../../protocol/experiment';
import {
  accessError,
  fileError,
  findSource,
  withSource,
  type SourceFile,
} from '../files/sourceFile';
import { openText } from '../files/textFile';
import { openDelimited } from './delimited/delimitedTable';
import { openJson } from './json/jsonTable';
import { findJsonShape } from './json/shape';
import type { Table } from './table';

type TableOptions = Pick<DataSpec, 'delimiter' | 'header' | 'encoding'>;

/** Files that people try to open, by their first bytes, with what to do instead. */
const OTHER_FORMATS: [magic: string, fault: string][] = [
  ['PK\x03\x04', 'is a zip archive or an Excel workbook, not text. Unpack it, or save it as CSV.'],
  ['\xd0\xcf\x11\xe0', 'is an Excel workbook, not text. Save it as CSV.'],
  ['BZh91AY', 'is a bzip2 archive, not text. Unpack it first.'],
  ['\xfd7zXZ', 'is an xz archive, not text. Unpack it first.'],
  ['\x28\xb5\x2f\xfd', 'is a Zstandard archive, not text. Unpack it first.'],
  ['SQLite format', 'is a database, not text. Export the ratings as CSV.'],
  ['version https://git-lfs', 'is a Git LFS pointer, not the data. Fetch it with "git lfs pull".'],
];

/** Opens a file by what it holds. Its name plays no part. */
export async function openTable(file: string, options: TableOptions): Promise<Table> {
  const source = await findSource(file);
  if (source.stats.isDirectory()) return openParquet(source, await listParquetFiles(file));
  if (!source.stats.isFile()) {
    throw fileError(file, 'is a pipe or a device, which cannot be read twice. Save it to a file.');
  }

  const magic = (await withSource(source, (read) => read(0, 32))).toString('latin1');
  if (magic.startsWith('PAR1')) return openParquet(source, [source]);
  const other = OTHER_FORMATS.find(([start]) => magic.startsWith(start));
  if (other) throw fileError(file, other[1]);

  const text = await openText(source, magic.startsWith('\x1f\x8b'), options.encoding);
  const shape = findJsonShape(text.head);
  return shape ? openJson(text, shape) : openDelimited(text, options);
}

/** The Parquet libraries are loaded only when a file needs them. */
async function openParquet(source: SourceFile, files: SourceFile[]): Promise<Table> {
  return (await import('./parquet/parquetTable')).openParquet(source, files);
}

/** A folder is a table only as Spark and its kin write one: as numbered Parquet parts. */
async function listParquetFiles(folder: string): Promise<SourceFile[]> {
  const names = await readdir(folder).catch((error) => Promise.reject(accessError(folder, error)));
  const parts = names.filter((name) => /^(?![._]).*\d.*\.parquet$/i.test(name)).sort();
  if (parts.length === 0) throw fileError(folder, 'is a folder. Choose the ratings file in it.');
  return Promise.all(parts.map((name) => findSource(join(folder, name))));
}
