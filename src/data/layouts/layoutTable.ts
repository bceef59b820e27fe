// What the layouts share: each turns a file's lines into a table of one row a rating.
import { basename } from 'node:path';
import { setting } from '../../protocol/mentions';
import { describeText, overlongError, type TextFile } from '../files/textFile';
import { DelimitedSplitter } from '../tables/delimited/delimitedSplitter';
import { describeDelimiter } from '../tables/delimited/delimiter';
import { scanDelimited } from '../tables/delimited/scanDelimited';
import {
  PLAIN_DIALECT,
  SAMPLE_ROWS,
  withFinding,
  type RowVisitor,
  type Table,
  type TableOptions,
} from '../tables/table';

export type Layout = NonNullable<Table['layout']>;

const FORMS: Record<Layout, string> = {
  lists: 'a list of items for each user',
  baskets: 'one basket a line',
  blocks: 'blocks headed by an item',
};

/** The reading that the user may have meant instead. */
const RIVALS = {
  lists: { when: 'each line starts with its user', label: 'Read a user, then their items' },
  baskets: { when: 'no line names a user', label: 'Read one basket a line' },
  long: { when: 'it has one row a rating', label: 'Read one rating a row' },
};

/** Marks `table` as made from `layout`, and says so if the user did not ask for it. */
export function asLayout(
  table: Table,
  layout: Layout,
  rival: keyof typeof RIVALS,
  options: TableOptions,
): Table {
  const form = FORMS[layout];
  const { when, label } = RIVALS[rival];
  const marked = {
    ...table,
    layout,
    localForm: table.localForm ?? `laid out as ${form}`,
    description: `${table.description}, as ${form}`,
  };
  if (options.layout) return marked;
  const users = layout === 'baskets' ? ', and each basket counts as a user' : '';
  return withFinding(marked, {
    code: `${layout}-layout`,
    severity: 'info',
    message: `${basename(table.file)} was read as ${form}${users}. If ${when}, use ${setting('data.layout', rival)}.`,
    action: { label, patch: { data: { layout: rival } } },
  });
}

interface LineReading {
  delimiter: string;
  /** The lines above the first that holds data, and whether the last of them is a header. */
  linesAbove: number;
  hasHeader: boolean;
  columns: string[];
  /** Makes a visitor of the file's lines, which hands `visit` the rows that they stand for. */
  expand(visit: RowVisitor): RowVisitor;
}

export function tableOfLines(text: TextFile, reading: LineReading): Table {
  const { source, gzip, encoding } = text;
  const { delimiter, linesAbove, hasHeader, columns } = reading;
  const file = source.path;
  const split = { delimiter, skipLines: linesAbove };
  const sample: string[][] = [];
  let rowCount = 0;
  const addToSample = reading.expand((row) => {
    if (rowCount++ < SAMPLE_ROWS) sample.push(row.texts().slice(0, columns.length));
  });
  const sampler = new DelimitedSplitter(file, { ...split, rowLimit: SAMPLE_ROWS }, addToSample);
  const sampledBytes = sampler.split(Buffer.from(text.head), text.complete);
  if (sampledBytes === 0 && !text.complete) throw overlongError(file, sampler.line);
  return {
    file,
    sources: [source],
    format: 'delimited',
    dialect: {
      ...PLAIN_DIALECT,
      gzip,
      encoding,
      delimiter,
      skipLines: linesAbove - Number(hasHeader),
    },
    description: `${describeDelimiter(delimiter)}, ${describeText(text)}`,
    columns,
    sample,
    estimatedRows: (rowCount * text.size) / Math.max(1, sampledBytes),
    scan: (_wanted, visit, job) => scanDelimited(text, split, reading.expand(visit), job),
  };
}

/** Without the empty cells with which a spreadsheet fills out short lines. */
export function unpadded(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
