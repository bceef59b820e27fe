// A sheet is streamed as CSV, a line a row, so that titles, headers and layouts are found as in text.
import { assertUnpacksModestly } from '../../files/chunks';
import {
  fileError,
  withSource,
  type Chunks,
  type Content,
  type SourceFile,
} from '../../files/sourceFile';
import { openText } from '../../files/textFile';
import { quote } from '../../findings/wording';
import { chooseTable } from '../archive/chooseTable';
import { openDelimited } from '../delimited/delimitedTable';
import type { Table, TableOptions } from '../table';
import { readMerges, readRows, type SheetRow } from './sheetRows';
import { readWorkbook, type Workbook } from './workbook';

const SURVEYED_ROWS = 1000;
const CHUNK_LENGTH = 1 << 18;
/** Only sizes the first allocation, so a rough figure does. */
const USUAL_MARKUP_RATIO = 6;

/** Where the table lies in its sheet. */
interface Frame {
  firstColumn: number;
  width: number;
  merges: Map<string, number>;
}

export async function openWorkbook(
  source: SourceFile,
  files: Map<string, Content>,
  options: TableOptions,
): Promise<Table> {
  const workbook = await readWorkbook(source, files);
  const file = source.path;
  const entries = workbook.sheets.map(({ name, xml }) => ({
    name,
    file,
    open: (chosen: TableOptions) => openSheet(workbook, name, xml, chosen),
  }));
  const offered = entries.filter((_, at) => !workbook.sheets[at].isHidden);
  return chooseTable({ file, noun: 'sheet', entries, offered }, options);
}

async function openSheet(
  workbook: Workbook,
  name: string,
  xml: Content,
  options: TableOptions,
): Promise<Table> {
  const { source } = workbook;
  const frame = await findFrame(workbook, xml);
  if (!frame) throw fileError(source.path, `has an empty sheet, ${quote(name)}.`);
  // Excel leaves each line of a CSV file in one cell when it expects another separator.
  const isUnsplit = frame.width === 1;
  const content: Content = {
    size: xml.size / USUAL_MARKUP_RATIO,
    stream: (read, onProgress) =>
      asText(
        source,
        readRows(workbook, xml.stream(read, onProgress)),
        frame,
        isUnsplit ? oneLine : csvField,
      ),
  };
  const text = await openText({ ...source, content }, false, 'utf-8');
  const table = openDelimited(text, isUnsplit ? options : { ...options, delimiter: ',' });
  const form = table.description.split(', ').at(-1) ?? '';
  return {
    ...table,
    format: 'xlsx',
    localForm: 'an Excel workbook',
    description: `sheet ${quote(name)} of an Excel workbook, ${form}`,
  };
}

/** Null for an empty sheet. */
function findFrame(workbook: Workbook, xml: Content): Promise<Frame | null> {
  return withSource(workbook.source, async (read) => {
    const rows: number[][] = [];
    for await (const batch of readRows(workbook, xml.stream(read))) {
      for (const { cells } of batch) rows.push([...cells.keys()]);
      if (rows.length >= SURVEYED_ROWS) break;
    }
    if (rows.length === 0) return null;
    // A title may stand to the left of its table.
    const firstFull = rows.findIndex((columns) => columns.length > 1);
    const table = rows.slice(Math.max(0, firstFull));
    const used = table.flat();
    const firstColumn = used.reduce((a, b) => Math.min(a, b));
    const width = used.reduce((a, b) => Math.max(a, b)) + 1 - firstColumn;
    const hasGaps = table.some((columns) => columns.length < width);
    return { firstColumn, width, merges: hasGaps ? await readMerges(xml.stream(read)) : new Map() };
  });
}

function oneLine(cell: string): string {
  return cell.replace(/\p{Cc}+/gu, (controls) => (controls === '\t' ? controls : ' '));
}

function csvField(cell: string): string {
  return /[",\p{Cc}]/u.test(cell) ? `"${oneLine(cell).replaceAll('"', '""')}"` : cell;
}

async function* asText(
  source: SourceFile,
  batches: AsyncIterable<SheetRow[]>,
  { firstColumn, width, merges }: Frame,
  write: (cell: string) => string,
): Chunks {
  /** A merged cell's value stands in each of its rows, as when pandas writes a user only once. */
  const spans = new Map<number, { cell: string; lastRow: number }>();
  let [line, size] = [1, 0];
  let text = '';
  const flush = (): Buffer => {
    const bytes = Buffer.from(text);
    text = '';
    // Shared texts and gaps let a small sheet stand for a great deal.
    assertUnpacksModestly(source, (size += bytes.length), Infinity);
    return bytes;
  };
  for await (const rows of batches) {
    for (const { number, cells } of rows) {
      const fields = Array<string>(width).fill('');
      for (const [column, { cell, lastRow }] of spans) {
        if (number > lastRow) spans.delete(column);
        else if (!cells.has(column)) cells.set(column, cell);
      }
      for (const [column, cell] of cells) {
        const lastRow = merges.size > 0 ? merges.get(`${column},${number}`) : undefined;
        if (lastRow) spans.set(column, { cell, lastRow });
        if (column >= firstColumn) fields[column - firstColumn] = write(cell);
      }
      text += `${'\n'.repeat(Math.max(0, number - line))}${fields.join(',')}\n`;
      line = number + 1;
      if (text.length > CHUNK_LENGTH) yield flush();
    }
  }
  yield flush();
}
