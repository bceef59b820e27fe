import Papa from 'papaparse';
import type { ComponentChildren } from 'preact';
import type { TableData } from '../../src/protocol/engineApi';

type Cell = TableData['rows'][number][number];

export interface Column<Row> {
  label: string;
  help?: string;
  /** What is sorted, copied and exported. */
  value: (row: Row) => Cell;
  /** What is shown, when that is not the value itself. */
  render?: (row: Row) => ComponentChildren;
  numeric?: boolean;
}

const naturalOrder = new Intl.Collator('en', { numeric: true });

/** Stable, with empty cells last in either direction. */
export function sortRows<Row>(rows: Row[], { value }: Column<Row>, descending: boolean): Row[] {
  return rows.toSorted((firstRow, secondRow) => {
    const [first, second] = [value(firstRow), value(secondRow)];
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    const order =
      typeof first === 'number' && typeof second === 'number'
        ? first - second
        : naturalOrder.compare(String(first), String(second));
    return descending ? -order : order;
  });
}

export function tableData<Row>(columns: Column<Row>[], rows: Row[]): TableData {
  return {
    columns: columns.map(({ label }) => label),
    rows: rows.map((row) => columns.map(({ value }) => value(row))),
  };
}

/** Tab-separated, for pasting into a spreadsheet, where no text may become a formula. */
export function clipboardText({ columns, rows }: TableData): string {
  return Papa.unparse([columns, ...rows], {
    delimiter: '\t',
    newline: '\n',
    escapeFormulae: /^[=+\-@\t\r]/,
  });
}
