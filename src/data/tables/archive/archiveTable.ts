import { basename, posix } from 'node:path';
import { UserError } from '../../../protocol/errors';
import { formatBytes } from '../../../protocol/format';
import { readChunks } from '../../files/chunks';
import { fileError, withSource, type Content, type SourceFile } from '../../files/sourceFile';
import { listZip } from '../../files/zip';
import { quote } from '../../findings/wording';
import { LIMITS } from '../../limits';
import type { Table, TableEntry, TableOptions } from '../table';
import { openWorkbook } from '../xlsx/workbookTable';
import { chooseTable } from './chooseTable';

type OpenSource = (source: SourceFile, options: TableOptions) => Promise<Table>;

/** What archivers and editors add. */
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^./]|~\$|(Thumbs\.db|desktop\.ini|_SUCCESS)$)/i;
const NOT_A_TABLE =
  /(^|\/)(read_?me|licen[cs]e|copying|changelog)[^/]*$|\.(md|pdf|html?|docx?|rtf|png|jpe?g|gif|svg|py|ipynb|r|sh|pl|ya?ml|xml)$/i;

/** A zip file is a workbook, or an archive in which one file holds the table. */
export async function openZip(
  packed: SourceFile,
  options: TableOptions,
  open: OpenSource,
): Promise<Table> {
  const source = packed.content ? await hold(packed) : packed;
  const file = source.path;
  const files = await listZip(source);
  if (files.has('[Content_Types].xml')) return openWorkbook(source, files, options);
  if (files.has('mimetype') && files.has('content.xml')) {
    throw fileError(file, 'is an OpenDocument file. Save it as .xlsx or CSV.');
  }
  if (packed.content) throw fileError(file, 'is an archive within an archive. Unpack it first.');

  const entries = [...files]
    .filter(([name]) => !CLUTTER.test(name))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, content]) => entryOf(source, name, content, open));
  const offered = entries.filter(({ name }) => !NOT_A_TABLE.test(name));
  return chooseTable({ file, noun: 'file', entries, offered }, options);
}

/** Unpacks an archive's file into memory, for a format that is not read from start to end. */
export async function hold(source: SourceFile): Promise<SourceFile> {
  const { path, stats, content } = source;
  const size = content?.size ?? 0;
  if (size > LIMITS.heldBytes) {
    const fault = `is larger than the limit of ${formatBytes(LIMITS.heldBytes)} for a workbook or Parquet file in an archive. Unpack it first.`;
    throw fileError(path, fault, { code: 'too-large' });
  }
  const held = Buffer.alloc(size);
  await withSource(source, async (read) => {
    let at = 0;
    for await (const chunk of readChunks(source, read)) at += chunk.copy(held, at);
  });
  return { path, stats, held };
}

function entryOf(
  archive: SourceFile,
  name: string,
  content: Content,
  open: OpenSource,
): TableEntry {
  const source = { ...archive, content };
  /** A line number means nothing without the name of the file inside. */
  const locate = (error: unknown): never => {
    const start = `${basename(archive.path)} `;
    if (!(error instanceof UserError) || !error.message.startsWith(start)) throw error;
    const message = `${quote(posix.basename(name))} in ${error.message}`;
    throw new UserError(message, error.code, { ...error.details, line: undefined });
  };
  return {
    name,
    file: archive.path,
    source: () => Promise.resolve(source),
    async open(options) {
      const table = await open(source, options).catch(locate);
      return {
        ...table,
        localForm: 'a zip archive',
        description: `${quote(posix.basename(name))} in a zip archive, ${table.description}`,
        scan: (...request) => table.scan(...request).catch(locate),
      };
    },
  };
}
