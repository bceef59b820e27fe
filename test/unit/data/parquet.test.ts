import { parquetWriteBuffer } from 'hyparquet-writer';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../../src/data/loadDataset';
import { finding, loadFiles, RATINGS, triples, writeFiles } from './support';

const parquet = (columns, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
      ...options,
    }),
  );
const load = (content) => loadFiles({ 'ratings.parquet': content });
const columnsOf = (rows) => ({
  userId: rows.map(([user]) => BigInt(user)),
  movieId: rows.map(([, item]) => Number(item)),
  rating: rows.map(([, , rating]) => rating),
});

describe('Parquet', () => {
  it.each([
    ['Snappy', {}],
    ['small row groups', { rowGroupSize: 4 }],
    ['gzip', { codec: 'GZIP', compressors: { GZIP: (bytes) => gzipSync(bytes) } }],
  ])('reads a file with %s', async (_name, options) => {
    expect(triples(await load(parquet(columnsOf(RATINGS), options)))).toEqual(RATINGS);
  });

  it('keeps 64-bit ids, reads dates and skips nulls', async () => {
    const dataset = await load(
      parquet({
        user: [2n ** 62n + 1n, 2n ** 62n, 5n],
        item: ['007', '7', '7'],
        rating: [4.5, 2, null],
        date: [new Date('2020-01-02T03:04:05Z'), new Date(1e12), new Date(0)],
      }),
    );
    expect(triples(dataset)).toEqual([
      ['4611686018427387905', '007', 4.5],
      ['4611686018427387904', '7', 2],
    ]);
    expect([...dataset.events.times]).toEqual([1_577_934_245, 1e9]);
    expect(finding(dataset, 'skipped-rows').source.lines).toEqual([
      { line: 3, reason: 'no rating' },
    ]);
    expect(dataset.missing).toContainEqual({ column: 'rating', count: 1 });
  });

  it('reads a folder of parts, as Spark writes it', async () => {
    const pathOf = writeFiles({
      'out/part-00000.snappy.parquet': parquet(columnsOf(RATINGS.slice(0, 3))),
      'out/part-00001.snappy.parquet': parquet(columnsOf(RATINGS.slice(3))),
      'out/_SUCCESS': '',
    });
    const dataset = await loadDataset({ file: pathOf('out') }, { seed: 1 }, {});
    expect(triples(dataset)).toEqual(RATINGS);
    expect(dataset.sources).toContain(pathOf('out/part-00001.snappy.parquet'));
  });

  it('refuses a file that is cut short', async () => {
    const cut = parquet(columnsOf(RATINGS)).subarray(0, -9);
    await expect(load(cut)).rejects.toThrow(/Parquet file that cannot be read/);
  });
});
