import fc from 'fast-check';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allocateMatrix } from '../../../src/core/sparse';
import { UserError } from '../../../src/protocol/errors';
import { readModel, writeModel } from '../../../src/storage/modelFile';
import { temporaryFolder } from '../support/shared';
import { joinModelFile, sampleModel, splitModelFile } from './samples';

async function saved(model = sampleModel()) {
  const folder = temporaryFolder();
  const path = join(folder, 'a.recmodel');
  await writeModel(path, model);
  const reread = (bytes) => (writeFileSync(path, bytes), readModel(path));
  return { folder, path, bytes: readFileSync(path), reread };
}

describe('a saved model', () => {
  test('comes back the same, with awkward ids and titles', async () => {
    expect(await readModel((await saved()).path)).toEqual(sampleModel());
  });

  test('may lack a catalogue, an experiment, a report and ratings, as one from Spark does', async () => {
    const absent = { catalogue: null, experiment: null, report: null };
    const model = { ...sampleModel(), ...absent, ratings: allocateMatrix(3, 7, 0) };
    expect(await readModel((await saved(model)).path)).toEqual(model);
  });

  test('may hold a large view into shared memory', async () => {
    const memory = new Float32Array(new SharedArrayBuffer(4 * 5_000_000));
    for (let at = 0; at < memory.length; at++) memory[at] = at;
    const factors = memory.subarray(3, -2);
    const { tensors } = await readModel(
      (await saved({ ...sampleModel(), tensors: { factors } })).path,
    );
    expect(Buffer.from(tensors.factors.buffer).equals(Buffer.from(factors.slice().buffer))).toBe(
      true,
    );
  });

  test('is aligned safetensors that ends in the SHA-256 of the rest', async () => {
    const { bytes } = await saved();
    const { header, data } = splitModelFile(bytes);
    const start = header['ratings.values'].data_offsets[0];
    expect(header.__metadata__).toMatchObject({ format: 'recmodel', version: '1' });
    expect(header['ratings.values']).toMatchObject({ dtype: 'F32', shape: [4] });
    expect(data.readFloatLE(start + 4)).toBe(0.5);
    expect((bytes.length - data.length + start) % 4).toBe(0);
    const digest = await crypto.subtle.digest('SHA-256', bytes.subarray(0, -32));
    expect(bytes.subarray(-32)).toEqual(Buffer.from(digest));
  });

  test('has a small header, however many users there are', async () => {
    const userIds = Array.from({ length: 500_000 }, (_, at) => `user-${at}`);
    const ratings = allocateMatrix(userIds.length, 7, 0);
    const { bytes, path } = await saved({ ...sampleModel(), userIds, ratings });
    expect(bytes.readBigUInt64LE()).toBeLessThan(4096);
    expect((await readModel(path)).userIds.at(-1)).toBe('user-499999');
  });
});

describe('saving', () => {
  test.each([NaN, Infinity])('refuses a factor that is %f, and keeps the old file', async (bad) => {
    const { path, folder, bytes } = await saved();
    const model = sampleModel();
    model.tensors.factors[3] = bad;
    await expect(writeModel(path, model)).rejects.toThrow(/factors holds NaN or infinity/);
    expect(readFileSync(path)).toEqual(bytes);
    expect(readdirSync(folder)).toEqual(['a.recmodel']);
  });

  test('reports progress and can be cancelled, as can loading', async () => {
    const { path, bytes } = await saved();
    for (const work of [
      (job) => writeModel(path, sampleModel(), job),
      (job) => readModel(path, job),
    ]) {
      const controller = new AbortController();
      const job = { signal: controller.signal, report: () => controller.abort() };
      await expect(work(job)).rejects.toMatchObject({ code: 'cancelled' });
    }
    expect(readFileSync(path)).toEqual(bytes);
  });
});

describe('loading refuses', () => {
  test('a missing file, and a folder', async () => {
    const folder = temporaryFolder();
    await expect(readModel(join(folder, 'x'))).rejects.toThrow(/no such file/);
    await expect(readModel(folder)).rejects.toThrow(/not a Recommender Lab model/);
  });

  test('a file cut off anywhere', async () => {
    const { bytes, reread } = await saved();
    for (let length = 0; length < bytes.length; length += length < 20 ? 1 : 13) {
      await expect(reread(bytes.subarray(0, length))).rejects.toThrow(/truncated/);
    }
  });

  test('any one flipped bit', async () => {
    const { bytes, reread } = await saved();
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(7), async (at, bit) => {
      const flipped = Buffer.from(bytes);
      flipped[at] ^= 1 << bit;
      await expect(reread(flipped)).rejects.toThrow(UserError);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('an edited score, and added bytes, as altered', async () => {
    const { bytes, reread } = await saved();
    const edited = Buffer.from(bytes.toString('latin1').replace(':0.9,', ':0.1,'), 'latin1');
    await expect(reread(edited)).rejects.toThrow(/altered/);
    await expect(reread(Buffer.concat([bytes, Buffer.of(0)]))).rejects.toThrow(/altered/);
  });

  test("text, and somebody else's safetensors, as foreign", async () => {
    const { bytes, reread } = await saved();
    const { header, data } = splitModelFile(bytes);
    delete header.__metadata__;
    for (const content of ['user,item,rating\n1,2,3\n', 'a,b\n', joinModelFile({ header, data })]) {
      await expect(reread(content)).rejects.toThrow(/not a Recommender Lab model/);
    }
  });

  test('a newer version, whatever else it changed', async () => {
    const { reread } = await saved();
    const header = { __metadata__: { format: 'recmodel', version: '2' }, x: { dtype: 'F16' } };
    const bytes = joinModelFile({ header, data: Buffer.alloc(40) });
    await expect(reread(bytes)).rejects.toThrow(/newer format \(version 2.*Update/);
  });

  test('a tensor of terabytes, without allocating it', async () => {
    const { bytes, reread } = await saved();
    const file = splitModelFile(bytes);
    const [start] = file.header.checksum.data_offsets;
    file.header.checksum = { dtype: 'U8', shape: [1e13], data_offsets: [start, start + 1e13] };
    await expect(reread(joinModelFile(file))).rejects.toThrow(/truncated/);
  });

  const setWord = (name, index, value) => (file) =>
    file.data.writeUInt32LE(value, file.header[name].data_offsets[0] + 4 * index);
  const setText = (from, to) => (file) => file.data.write(to, file.data.indexOf(from));
  const editDescription =
    (change) =>
    ({ header: { __metadata__: metadata } }) => {
      metadata.description = JSON.stringify({ ...JSON.parse(metadata.description), ...change });
    };
  const NAN_BITS = 0x7fc00000;

  test.each([
    ['offsets do not rise', setWord('ratings.offsets', 2, 1)],
    ['offsets do not rise', setWord('ratings.offsets', 1, 4e9)],
    ['lengths do not agree', setWord('ratings.offsets', 3, 3)],
    ['item that does not exist', setWord('ratings.columns', 2, 7)],
    ['out of order', setWord('ratings.columns', 1, 0)],
    ['a rating is NaN', setWord('ratings.values', 0, NAN_BITS)],
    ['factors holds NaN', setWord('model.factors', 5, NAN_BITS)],
    ['two users have the same id', setText('"07"', ' "7"')],
    ['user ids do not match', setText('"07"', '1234')],
    ['userIds is not JSON', setText('"07"', '{{{{')],
    ['titles do not match', setText('[null', '[1234')],
    ['wrong type', ({ header }) => (header['ratings.columns'].dtype = 'F32')],
    ['algorithm', editDescription({ algorithm: 'magic' })],
    ['params.rank', editDescription({ params: { rank: 1e9 } })],
    ['params.coldStartStrategy is missing', editDescription({ params: { implicitPrefs: false } })],
    ['report', editDescription({ report: { verdict: 1 } })],
  ])('a right checksum over a wrong structure: %s', async (fault, damage) => {
    const { bytes, reread } = await saved();
    const file = splitModelFile(bytes);
    damage(file);
    await expect(reread(joinModelFile(file))).rejects.toThrow(fault);
  });
});
