import { basename } from 'node:path';
import { countOf } from '../../../protocol/format';
import { fileError, type SourceFile } from '../../files/sourceFile';
import { inSlices } from '../../../core/slices';
import type { NumberBlock } from '../numberBlock';
import { Row } from '../row';
import { PLAIN_DIALECT, SAMPLE_ROWS, type RowVisitor, type Table } from '../table';
import { countNulls, openPart, readPart, type BatchVisitor, type ParquetPart } from './parquetPart';
import { numberOf, textOf } from './parquetValues';

/** One Parquet file, or the `files` of a folder that Spark wrote. A row's "line" is its number. */
export async function openParquet(source: SourceFile, files: SourceFile[]): Promise<Table> {
  const parts: ParquetPart[] = [];
  for (const file of files) parts.push(await openPart(file));
  const [{ paths }] = parts;
  if (paths.length === 0) throw fileError(source.path, 'has no columns.');
  const odd = parts.find((part) => String(part.paths) !== String(paths));
  if (odd) throw fileError(odd.source.path, `has other columns than ${basename(files[0].path)}.`);

  const sample: string[][] = [];
  const addToSample: BatchVisitor = (batch) => {
    for (let row = 0; row < batch[0].length; row++)
      sample.push(batch.map((values) => textOf(values[row])));
  };
  for (const part of parts)
    await readPart(part, paths, SAMPLE_ROWS - sample.length, addToSample, {});

  const rowCount = parts.reduce((sum, { metadata }) => sum + Number(metadata.num_rows), 0);
  const isFolder = source !== files[0];
  return {
    file: source.path,
    sources: isFolder ? [source, ...files] : files,
    format: 'parquet',
    dialect: PLAIN_DIALECT,
    description: isFolder ? `Parquet, in ${countOf(files.length, 'file')}` : 'Parquet',
    columns: paths.map((path) => path.join('.')),
    sample,
    estimatedRows: Math.max(0, rowCount),
    emptyCells: paths.map((path) => parts.reduce((sum, part) => sum + countNulls(part, path), 0)),
    async scan(wanted, visit, job, block) {
      const columns = [...new Set(wanted)];
      const feeder = new RowFeeder(paths.length, columns, visit, block);
      const visitBatch: BatchVisitor = (batch) => {
        job.report?.({
          stage: `Reading ${basename(source.path)}`,
          fraction: feeder.done / rowCount,
        });
        return inSlices(batch[0].length, job, (start, end) => feeder.feed(batch, start, end));
      };
      const wantedPaths = columns.map((column) => paths[column]);
      for (const part of parts) await readPart(part, wantedPaths, Infinity, visitBatch, job);
      return [];
    },
  };
}

/** Turns columns of values into rows: into `block` where they are plain numbers, else as text. */
class RowFeeder {
  done = 0;
  private readonly row = new Row();
  /** For each column of the table, its place in a batch, or -1. */
  private readonly places: number[];

  constructor(
    width: number,
    private readonly columns: number[],
    private readonly visit: RowVisitor,
    private readonly block: NumberBlock | undefined,
  ) {
    this.places = Array.from({ length: width }, (_, column) => columns.indexOf(column));
  }

  feed(batch: ArrayLike<unknown>[], start: number, end: number): void {
    const { row, block } = this;
    for (let at = start; at < end;) {
      const stop = Math.min(at + (block?.capacity ?? end), end);
      if (block && this.fillBlock(block, batch, at, stop)) {
        block.take(stop - at);
        this.done += stop - at;
        at = stop;
      }
      for (; at < stop; at++) {
        row.width = 0;
        row.line = ++this.done;
        for (const place of this.places) row.pushText(place < 0 ? '' : textOf(batch[place][at]));
        this.visit(row);
      }
    }
  }

  private fillBlock(
    block: NumberBlock,
    batch: ArrayLike<unknown>[],
    start: number,
    end: number,
  ): boolean {
    const { cells, width, isId } = block;
    return this.columns.every((column, place) => {
      const values = batch[place];
      for (let at = start; at < end; at++) {
        const number = numberOf(values[at], isId[column] === 1);
        if (Number.isNaN(number)) return false;
        cells[(at - start) * width + column] = number;
      }
      return true;
    });
  }
}
