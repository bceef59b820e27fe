import { parquetWriteBuffer } from 'hyparquet-writer';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../../src/data/loadDataset';
import { fingerprintFiles } from '../../../src/storage/fingerprint';
import { zipOf } from '../support/workbook.mjs';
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

/** An LZ4 block of nothing but literals. */
function lz4(bytes) {
  const rest = bytes.length - 15;
  const length =
    rest < 0 ? [bytes.length << 4] : [0xf0, ...Array(Math.floor(rest / 255)).fill(255), rest % 255];
  return Uint8Array.from([...length, ...bytes]);
}

describe('Parquet', () => {
  it.each([
    ['Snappy', {}],
    ['small row groups', { rowGroupSize: 4 }],
    ['LZ4', { codec: 'LZ4_RAW', compressors: { LZ4_RAW: lz4 } }],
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

  it('keeps decimal and binary ids apart', async () => {
    const decimal = {
      type: 'FIXED_LEN_BYTE_ARRAY',
      type_length: 16,
      converted_type: 'DECIMAL',
      precision: 38,
    };
    const schema = [
      { name: 'root', num_children: 3 },
      { name: 'user', ...decimal, scale: 0 },
      { name: 'item', type: 'BYTE_ARRAY' },
      { name: 'rating', ...decimal, scale: 2 },
    ].map((element) => ({ repetition_type: 'REQUIRED', ...element }));
    const columns = {
      user: [10n ** 25n + 1n, 10n ** 25n + 1n, 10n ** 25n],
      item: [Uint8Array.of(0xfe), Uint8Array.of(0xff), Buffer.from('tea')],
      rating: [4.5, -1.25, 3],
    };
    expect(triples(await load(parquet(columns, { schema })))).toEqual([
      ['10000000000000000000000001', '0xfe', 4.5],
      ['10000000000000000000000001', '0xff', -1.25],
      ['10000000000000000000000000', 'tea', 3],
    ]);
  });

  it('reads partitions as columns, and warns of a part read alone', async () => {
    const part = (rows) =>
      parquet({ item: rows.map((row) => row[1]), rating: rows.map((row) => row[2]) });
    const pathOf = writeFiles({
      'out/user=11/a.parquet': part(RATINGS.slice(0, 2)),
      'out/user=a%2Fb/a.parquet': part(RATINGS.slice(2, 4)),
      'other/year=2024/a.parquet': parquet(columnsOf(RATINGS)),
    });
    const dataset = await loadDataset({ file: pathOf('out') }, { seed: 1 }, {});
    expect(triples(dataset).map(([user]) => user)).toEqual(['11', '11', 'a/b', 'a/b']);
    expect(dataset.sources).toContain(pathOf('out/user=11'));
    const alone = await loadDataset({ file: pathOf('other/year=2024/a.parquet') }, { seed: 1 }, {});
    expect(finding(alone, 'one-part').message).toMatch(/table in other/);

    const before = await fingerprintFiles([pathOf('out')]);
    writeFileSync(pathOf('out/user=11/.DS_Store'), 'x');
    expect(await fingerprintFiles([pathOf('out')])).toBe(before);
    writeFileSync(pathOf('out/user=11/b.parquet'), part(RATINGS));
    expect(await fingerprintFiles([pathOf('out')])).not.toBe(before);
  });

  it('refuses a Delta table', async () => {
    const pathOf = writeFiles({
      'out/part-0.parquet': parquet(columnsOf(RATINGS)),
      'out/_delta_log/0.json': '',
    });
    await expect(loadDataset({ file: pathOf('out') }, { seed: 1 }, {})).rejects.toThrow(/Delta/);
  });

  it('reads a file in a zip archive', async () => {
    expect(triples(await load(zipOf({ 'a.parquet': parquet(columnsOf(RATINGS)) })))).toEqual(
      RATINGS,
    );
  });

  it('refuses a file that is cut short', async () => {
    const cut = parquet(columnsOf(RATINGS)).subarray(0, -9);
    await expect(load(cut)).rejects.toThrow(/Parquet file that cannot be read/);
  });
});
