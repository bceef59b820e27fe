import { basename } from 'node:path';
import type { DataSpec } from '../../../protocol/experiment';
import type { Finding } from '../../../protocol/findings';
import { countOf } from '../../../protocol/format';
import { setting } from '../../../protocol/mentions';
import { fileError } from '../../files/sourceFile';
import { describeText, overlongError, scanText, type TextFile } from '../../files/textFile';
import type { LineLog } from '../../findings/lineLog';
import { fitCells, PLAIN_DIALECT, SAMPLE_ROWS, type Table } from '../table';
import { DelimitedSplitter } from './delimitedSplitter';
import { chooseDelimiter, describeDelimiter, type Trial } from './delimiter';
import { findTableStart } from './header';
import { KEPT_AS_TEXT } from './quotedRecord';

export function openDelimited(
  text: TextFile,
  options: Pick<DataSpec, 'delimiter' | 'header'>,
): Table {
  const { source, gzip, encoding } = text;
  const file = source.path;
  const trial = chooseDelimiter(text, options.delimiter);
  const { delimiter } = trial;
  const { names, skipLines, linesBeforeRows } = findTableStart(trial, options.header);
  if (!names && options.delimiter === undefined && isRagged(trial)) {
    const fault = `is not a table: its lines have different numbers of fields. Write one rating a row or, if that is what it has, name the separator with ${setting('data.delimiter')}.`;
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
    async scan(_wanted, visit, job, block) {
      const splitter = new DelimitedSplitter(file, { ...layout, block }, visit);
      const findings = await scanText(text, splitter, job);
      return [...findings, ...quoteFindings(file, splitter.doubts)];
    },
  };
}

/** As are prose, and lists of items by user. */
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

function quoteFindings(file: string, doubts: LineLog): Finding[] {
  if (doubts.count === 0) return [];
  const message = `Quotes are irregular in ${countOf(doubts.count, 'row')} of ${basename(file)}, first at ${doubts.describeFirst()}.`;
  const { source } = doubts;
  const severity = source.lines.every(({ reason }) => reason === KEPT_AS_TEXT) ? 'info' : 'warning';
  return [{ code: 'stray-quotes', severity, message, source }];
}
