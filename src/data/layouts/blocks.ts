// A line such as "17:" names an item, and each line below it is one user's rating of that item.
import { setting } from '../../protocol/mentions';
import { columnsNamed, countKnownNames } from '../columns/names';
import { profileColumns } from '../columns/profile';
import { fileError } from '../files/sourceFile';
import type { TextFile } from '../files/textFile';
import { tryDelimiter, type Trial } from '../tables/delimited/delimiter';
import { Row } from '../tables/row';
import type { RowVisitor, Table, TableOptions } from '../tables/table';
import { asLayout, tableOfLines, unpadded } from './layoutTable';

const COLON = 0x3a;
const MOST_ROWS_ABOVE = 10;
const JUDGED_ROWS = 5000;

function isHeading(cells: string[]): boolean {
  return unpadded(cells).length === 1 && /^[^#].*:$/.test(cells[0]);
}

/** Null unless the text is in blocks. */
export function findBlocks(text: TextFile, trial: Trial, options: TableOptions): Table | null {
  const isAsked = options.layout === 'blocks';
  if (options.layout && !isAsked) return null;
  const start = trial.rows.slice(0, MOST_ROWS_ABOVE).findIndex(({ cells }) => isHeading(cells));
  if (start < 0) {
    if (!isAsked) return null;
    const fault = `does not start with an item and a colon, such as "17:". Leave out ${setting('data.layout')}.`;
    throw fileError(text.source.path, fault);
  }

  const { delimiter } = trial;
  const all = tryDelimiter(text, delimiter, JUDGED_ROWS).rows;
  // Of headings in a run, those that are not numbered may be titles.
  const first = all.findIndex(
    ({ cells }, at) =>
      at >= start &&
      isHeading(cells) &&
      (/\d:$/.test(cells[0]) || !isHeading(all.at(at + 1)?.cells ?? [])),
  );
  const rows = all.slice(first).map(({ cells }) => unpadded(cells));
  const body = rows.filter((cells) => !isHeading(cells));
  if (first < 0 || body.length === 0) return null;
  // A title or two may end in a colon as well, but the table below them has items of its own.
  const headings = rows.length - body.length;
  const namesItems = body
    .slice(0, MOST_ROWS_ABOVE)
    .some((cells) => countKnownNames(cells) >= 2 && columnsNamed(cells, 'item').length > 0);
  const isNumbered = /^\d+:$/.test(rows[0][0]) && (headings > 1 || !text.complete);
  const isRecurring =
    headings >= 3 && rows.findLastIndex(isHeading) >= Math.min(rows.length / 3, 20);
  if (!isAsked && (namesItems || !(isNumbered || isRecurring))) return null;

  const width = Math.max(1, ...body.slice(0, 100).map(({ length }) => length));
  const table = tableOfLines(text, {
    delimiter,
    linesAbove: all[first].line - 1,
    hasHeader: false,
    columns: ['item', 'user', ...Array.from({ length: width - 1 }, (_, at) => String(at + 3))],
    expand: (visit) => expandBlocks(width, visit),
  });
  return asLayout({ ...table, columns: nameValues(table) }, 'blocks', 'long', options);
}

function expandBlocks(width: number, visit: RowVisitor): RowVisitor {
  const long = new Row().fill([''], 0);
  return (row) => {
    let filled = row.width;
    while (row.isEmpty(filled - 1)) filled--;
    if (filled === 1 && row.bytes[row.ends[0] - 1] === COLON) {
      long.fill([row.text(0).slice(0, -1).trim()], row.line);
      return;
    }
    // The item stays in the first cell.
    long.width = 1;
    long.line = row.line;
    for (let column = 0; column < filled; column++) long.pushCell(row, column);
    while (long.width <= width) long.pushText('');
    visit(long);
  };
}

function nameValues(table: Table): string[] {
  const profile = profileColumns(table);
  const names = [...table.columns];
  const values = [...names.keys()].slice(2);
  const time = values.find((column) => profile(column).isTime);
  const rating = values.find((column) => column !== time && profile(column).isNumeric);
  if (time) names[time] = 'time';
  if (rating) names[rating] = 'rating';
  return names;
}
