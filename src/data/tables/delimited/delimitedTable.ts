import { formatBytes } from '../../../protocol/format';
import { setting } from '../../../protocol/mentions';
import { fileError } from '../../files/sourceFile';
import { describeText, overlongError, type TextFile } from '../../files/textFile';
import { findBlocks } from '../../layouts/blocks';
import { findLineLists } from '../../layouts/lineLists';
import {
  fitCells,
  PLAIN_DIALECT,
  SAMPLE_ROWS,
  wantsSideTable,
  type Table,
  type TableOptions,
} from '../table';
import { DelimitedSplitter } from './delimitedSplitter';
import { chooseDelimiter, describeDelimiter, type Trial } from './delimiter';
import { findTableStart } from './header';
import { scanDelimited } from './scanDelimited';

export function openDelimited(text: TextFile, options: TableOptions): Table {
  const { source, gzip, encoding } = text;
  const file = source.path;
  const trial = chooseDelimiter(text, options.delimiter);
  const isRatings = !wantsSideTable(options);
  const other =
    isRatings && (findBlocks(text, trial, options) ?? findLineLists(text, trial, options));
  if (other) return other;
  const { delimiter } = trial;
  const { names, skipLines, linesBeforeRows } = findTableStart(trial, options);
  if (!names && options.delimiter === undefined && isRagged(trial)) {
    const fault = `is not a table: its lines have different numbers of fields. If each line is a user and their items, use ${setting('data.layout', 'lists')}; if it is a basket, ${setting('data.layout', 'baskets')}. If it is one rating, name the separator with ${setting('data.delimiter')}.`;
    throw fileError(file, fault);
  }
  const columns = nameColumns(names, trial);
  const layout = { delimiter, skipLines: linesBeforeRows, width: columns.length };

  const sample: string[][] = [];
  const sampler = new DelimitedSplitter(file, { ...layout, rowLimit: SAMPLE_ROWS }, (row) =>
    sample.push(fitCells(row.texts(), columns.length)),
  );
  const sampledBytes = sampler.split(Buffer.from(text.head), text.complete);
  if (sample.length === 0 && !text.complete) {
    if (sampledBytes > text.head.length / 2) {
      throw fileError(
        file,
        `has no row in its first ${formatBytes(text.head.length)}, which is as far as the table is looked for.`,
      );
    }
    throw sampler.explainOverrun() ?? overlongError(file, sampler.line);
  }

  const header = names ? 'with a header' : 'without a header';
  return {
    file,
    sources: [source],
    format: 'delimited',
    dialect: { ...PLAIN_DIALECT, gzip, encoding, delimiter, header: names !== null, skipLines },
    description: [describeDelimiter(delimiter), describeText(text), header].join(', '),
    columns,
    sample,
    estimatedRows: (sample.length * text.size) / Math.max(1, sampledBytes),
    scan: (_wanted, visit, job, block) => scanDelimited(text, { ...layout, block }, visit, job),
  };
}

/** As prose is. */
function isRagged({ rows, width }: Trial): boolean {
  const widths = rows.slice(rows.length >> 1).map(({ cells }) => cells.length);
  return (
    new Set(widths).size > 3 && widths.filter((other) => other === width).length < widths.length / 2
  );
}

/** A column with no name is called by its position. One with no name and no values is dropped. */
function nameColumns(header: string[] | null, { rows, width }: Trial): string[] {
  const names = fitCells(header ?? [], Math.max(header?.length ?? 0, header ? 1 : width));
  const isUnused = (column: number): boolean =>
    names[column] === '' && rows.every(({ cells }) => !cells[column]);
  let count = names.length;
  while (header && count > 1 && isUnused(count - 1)) count--;
  return names.slice(0, count).map((name, column) => name || String(column + 1));
}
