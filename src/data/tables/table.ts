import type { Dialect } from '../../core/dialect';
import type { Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import type { Side } from '../../protocol/featureReport';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import type { SourceFile } from '../files/sourceFile';
import type { NumberBlock } from './numberBlock';
import type { Row } from './row';

/** How many of a table's first rows its columns are judged by. */
export const SAMPLE_ROWS = 1000;

export const PLAIN_DIALECT: Dialect = {
  gzip: false,
  encoding: 'utf-8',
  delimiter: null,
  header: true,
  skipLines: 0,
  recordPath: null,
};

export type RowVisitor = (row: Row) => void;

export interface TableOptions extends Pick<
  DataSpec,
  'table' | 'delimiter' | 'header' | 'encoding' | 'layout'
> {
  /** What is looked for, where a file holds several tables. Ratings to train on, unless given. */
  purpose?: 'test' | Side;
}

/** Whether one row an item or a user is looked for, and not ratings. */
export function wantsSideTable({ purpose }: TableOptions): boolean {
  return purpose === 'items' || purpose === 'users';
}

/** A file or a sheet that may hold a table. */
export interface TableEntry {
  /** Within its archive, workbook or folder. */
  name: string;
  /** What is on disk: the archive or workbook, for what is inside one. */
  file: string;
  open(options: TableOptions): Promise<Table>;
  /** Its bytes. A sheet has none of its own. */
  source?(): Promise<SourceFile>;
}

/** A file of any format, seen as columns and rows. Opening one reads only its head. */
export interface Table {
  /** What is on disk: the archive or workbook, for what is inside one. */
  file: string;
  /** For a table inside an archive or workbook: its name there, and what else is there. */
  inside?: { name: string; others: TableEntry[] };
  /** Set where the rows were made from another layout, and are already one a rating. */
  layout?: Exclude<Reading['layout'], 'long' | 'wide'>;
  /** What the file is, such as "a zip archive", if Spark cannot make the same rows of it. */
  localForm?: string;
  sources: SourceFile[];
  format: Reading['format'];
  dialect: Dialect;
  description: string;
  columns: string[];
  /** The first rows, each as wide as `columns`. */
  sample: string[][];
  estimatedRows: number;
  /** Empty cells by column, where the format records them and `scan` leaves columns unread. */
  emptyCells?: number[];
  /**
   * Visits every row. Each is at least as wide as `columns`, but only the `wanted` cells are sure
   * to hold their text. Rows of plain numbers may go to `block` instead, in their turn. Returns
   * what was noticed on the way.
   */
  scan(wanted: number[], visit: RowVisitor, job: Job, block?: NumberBlock): Promise<Finding[]>;
}

/** A table's content, apart from where it came from. */
export type Rows = Pick<Table, 'columns' | 'sample' | 'estimatedRows' | 'emptyCells' | 'scan'>;

/** `table`, with something more to say once it is read. */
export function withFinding(table: Table, finding: Finding): Table {
  return { ...table, scan: async (...request) => [finding, ...(await table.scan(...request))] };
}

/** `cells`, cut or filled with empty ones to `width`. */
export function fitCells(cells: string[], width: number): string[] {
  return cells.length === width ? cells : Array.from({ length: width }, (_, at) => cells[at] ?? '');
}
