import { setting } from '../../protocol/mentions';
import { readChunks, takeHead } from '../files/chunks';
import { fileError, findSource, withSource, type SourceFile } from '../files/sourceFile';
import { openText } from '../files/textFile';
import { openDelimited } from './delimited/delimitedTable';
import { openJson } from './json/jsonTable';
import { openKeyedJson } from './json/keyedTable';
import { findJsonShape } from './json/shape';
import { listParts, lonePartFinding } from './parquet/parquetFolder';
import { withFinding, type Table, type TableOptions } from './table';

/** Files that people try to open, by their first bytes, with what to do instead. */
const OTHER_FORMATS: [magic: string, fault: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'is an Excel workbook in the old .xls format, or one with a password. Save it as .xlsx with no password, or as CSV.',
  ],
  ['BZh91AY', 'is a bzip2 archive, not text. Unpack it first.'],
  ['\xfd7zXZ', 'is an xz archive, not text. Unpack it first.'],
  ['7z\xbc\xaf', 'is a 7-Zip archive, not text. Unpack it first.'],
  ['Rar!\x1a', 'is a RAR archive, not text. Unpack it first.'],
  ['\x28\xb5\x2f\xfd', 'is a Zstandard archive, not text. Unpack it first.'],
  ['SQLite format', 'is a database, not text. Export the ratings as CSV.'],
  ['version https://git-lfs', 'is a Git LFS pointer, not the data. Fetch it with "git lfs pull".'],
];
const ZIP_STARTS = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];

// These libraries are loaded only when a file needs them.
const parquet = (): Promise<typeof import('./parquet/parquetTable')> =>
  import('./parquet/parquetTable');
const archives = (): Promise<typeof import('./archive/archiveTable')> =>
  import('./archive/archiveTable');

/** Opens a file by what it holds. Its name plays no part. */
export async function openTable(file: string, options: TableOptions): Promise<Table> {
  const source = await findSource(file);
  if (source.stats.isDirectory()) {
    refuseChoice(file, options);
    const { files, folders } = await listParts(file);
    return (await parquet()).openParquet(source, files, folders);
  }
  if (!source.stats.isFile()) {
    throw fileError(file, 'is a pipe or a device, which cannot be read twice. Save it to a file.');
  }
  const table = await openSource(source, options);
  const finding = table.format === 'parquet' && !table.inside && (await lonePartFinding(file));
  return finding ? withFinding(table, finding) : table;
}

/** A file on disk, or one in an archive. */
async function openSource(source: SourceFile, options: TableOptions): Promise<Table> {
  const start = await withSource(source, async (read) =>
    source.content ? (await takeHead(readChunks(source, read), 32)).bytes : read(0, 32),
  );
  const startsWith = (magic: string): boolean => start.toString('latin1').startsWith(magic);
  if (ZIP_STARTS.some(startsWith)) return (await archives()).openZip(source, options, openSource);
  refuseChoice(source.path, options);
  if (startsWith('PAR1')) {
    const whole = source.content ? await (await archives()).hold(source) : source;
    return (await parquet()).openParquet(whole);
  }
  const other = OTHER_FORMATS.find(([magic]) => startsWith(magic));
  if (other) throw fileError(source.path, other[1]);

  const text = await openText(source, startsWith('\x1f\x8b'), options.encoding);
  const shape = findJsonShape(text.head);
  if (!shape) return openDelimited(text, options);
  return (await openKeyedJson(text, shape, options)) ?? openJson(text, shape, options);
}

function refuseChoice(file: string, { table }: TableOptions): void {
  if (table === undefined) return;
  throw fileError(file, `has no sheets or files inside. Leave out ${setting('data.table')}.`);
}
