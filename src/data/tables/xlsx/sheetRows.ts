import { formatCount } from '../../../protocol/format';
import { fileError, type Chunks } from '../../files/sourceFile';
import { LIMITS } from '../../limits';
import { numberText, unescapeCell } from './cellText';
import { RichText, type Workbook } from './workbook';
import { damagedWorkbook, overlongCell, parseXml, type Attributes } from './xml';

export interface SheetRow {
  /** From 1, as the sheet shows it. */
  number: number;
  /** The cells that hold something, by their columns from 0. */
  cells: Map<number, string>;
}

/** The rows of a sheet that hold something, a batch at a time. A formula gives its stored result. */
export async function* readRows(workbook: Workbook, xml: Chunks): AsyncIterable<SheetRow[]> {
  const file = workbook.source.path;
  const rich = new RichText(file);
  const rows: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: new Map() };
  let [column, rowLength] = [-1, 0];
  let cell: Attributes = {};
  let stored = '';

  const pauses = parseXml(file, xml, {
    open(element, attributes) {
      if (element === 'c') {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        stored = '';
      } else if (element === 'row') {
        const number = Number(attributes().r ?? row.number + 1);
        if (!Number.isInteger(number) || number <= row.number)
          throw damagedWorkbook(file, 'its rows are out of order');
        row = { number, cells: new Map() };
        [column, rowLength] = [-1, 0];
      } else rich.open(element);
    },
    close(element, text) {
      if (element === 'v') stored = text;
      else if (element === 'c') {
        const shown =
          cell.t === 'inlineStr' ? rich.take() || stored : textOf(stored, cell, workbook);
        if (shown.trim() === '') return;
        if (row.number > LIMITS.sheetRows || column >= LIMITS.sheetColumns) {
          const fault = `has a sheet beyond the limit of ${formatCount(LIMITS.sheetRows)} rows and ${formatCount(LIMITS.sheetColumns)} columns.`;
          throw fileError(file, fault, { code: 'too-large' });
        }
        if ((rowLength += shown.length) > LIMITS.recordBytes) throw overlongCell(file);
        row.cells.set(column, shown);
      } else if (element === 'row') {
        if (row.cells.size > 0) rows.push(row);
      } else rich.close(element, text);
    },
  });
  for await (const pause of pauses) {
    void pause;
    yield rows.splice(0);
  }
}

function textOf(
  stored: string,
  { t: type = 'n', s: style }: Attributes,
  workbook: Workbook,
): string {
  if (stored === '' || type === 'e') return '';
  if (type === 'n')
    return numberText(
      stored.trim(),
      workbook.styles[Number(style ?? 0)] ?? 'plain',
      workbook.epoch,
    );
  if (type !== 's') return unescapeCell(stored);
  const text = workbook.texts[Number(stored)] as string | undefined;
  if (text === undefined)
    throw damagedWorkbook(workbook.source.path, 'the text of a cell is missing');
  return text;
}

/** "C7" gives 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0, code; (code = reference.charCodeAt(at)) > 64; at++)
    column = 26 * column + (code & 31);
  return Math.max(0, column - 1);
}

/** For each cell that is merged with those below it, such as "2,5" for C5, the last row of them. */
export async function readMerges(xml: Chunks): Promise<Map<string, number>> {
  const lastRows = new Map<string, number>();
  // They are listed after the rows, and a search gets there many times sooner than the parser.
  let tail = '';
  for await (const chunk of xml) {
    const text = tail + chunk.toString('latin1');
    for (const [, letters, first, last] of text.matchAll(
      /mergeCell ref=["']([A-Z]{1,3})(\d{1,8}):[A-Z]{1,3}(\d{1,8})["']/g,
    )) {
      if (first !== last && lastRows.size < LIMITS.sheetRows)
        lastRows.set(`${columnOf(letters)},${first}`, Number(last));
    }
    tail = text.slice(-64);
  }
  return lastRows;
}
