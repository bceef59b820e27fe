import type { Dialect } from '../../core/dialect';
import type { Reading } from '../../protocol/datasetReport';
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

/** A file of any format, seen as columns and rows. Opening one reads only its head. */
export interface Table {
  file: string;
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

/** `cells`, cut or filled with empty ones to `width`. */
export function fitCells(cells: string[], width: number): string[] {
  return cells.length === width ? cells : Array.from({ length: width }, (_, at) => cells[at] ?? '');
}
