import { basename } from 'node:path';
import { countOf } from '../../../protocol/format';
import type { Job } from '../../../protocol/job';
import { fileError, type SourceFile } from '../../files/sourceFile';
import { inSlices } from '../../slices';
import { Row } from '../row';
import { PLAIN_DIALECT, SAMPLE_ROWS, type RowVisitor, type Table } from '../table';
import { countNulls, openPart, readPart, type BatchVisitor, type ParquetPart } from './parquetPart';

/** One Parquet file, or the `files` of a folder that Spark wrote. A row's "line" is its number. */
export async function openParquet(source: SourceFile, files: SourceFile[]): Promise<Table> {
  const parts: ParquetPart[] = [];
  for (const file of files) parts.push(await openPart(file));
  const [{ paths }] = parts;
  const odd = parts.find((part) => String(part.paths) !== String(paths));
  if (odd) throw fileError(odd.source.path, `has other columns than ${basename(files[0].path)}.`);

  const sample: string[][] = [];
  const addToSample: BatchVisitor = (cells, rowCount) => {
    for (let row = 0; row < rowCount; row++) sample.push(cells.map((cell) => cell(row)));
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
    sample: paths.length > 0 ? sample : [],
    estimatedRows: Math.max(0, rowCount),
    emptyCells: paths.map((path) => parts.reduce((sum, part) => sum + countNulls(part, path), 0)),
    async scan(wanted, visit, job) {
      const stage = `Reading ${basename(source.path)}`;
      await scanParts(parts, wanted, visit, job, (done) =>
        job.report?.({ stage, fraction: done / rowCount }),
      );
      return [];
    },
  };
}

async function scanParts(
  parts: ParquetPart[],
  wanted: number[],
  visit: RowVisitor,
  job: Job,
  onProgress: (rowsDone: number) => void,
): Promise<void> {
  const [{ paths }] = parts;
  const columns = [...new Set(wanted)];
  const places = paths.map((_, column) => columns.indexOf(column));
  const row = new Row();
  const visitBatch: BatchVisitor = (cells, rowCount) => {
    onProgress(row.line);
    return inSlices(rowCount, job, (start, end) => {
      for (let at = start; at < end; at++) {
        row.width = 0;
        row.line++;
        for (const place of places) row.pushText(place < 0 ? '' : cells[place](at));
        visit(row);
      }
    });
  };
  const wantedPaths = columns.map((column) => paths[column]);
  for (const part of parts) await readPart(part, wantedPaths, Infinity, visitBatch, job);
}
