import { createHash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { parseExperiment } from '../../../src/protocol/experiment';

export const FIXTURES = join(__dirname, '..', '..', 'fixtures');

export const AWKWARD_TEXT = ['007', '__proto__', '=1+1', '<b>"x"</b>', 'שלום', '🎬\n\0', '\ud800'];

function sampleReport() {
  const reading = { description: 'comma-separated', columns: ['user', 'item', 'rating'] };
  return {
    algorithm: 'als',
    params: { rank: 2, implicitPrefs: false },
    metrics: { rmse: 0.9, mae: null },
    baselines: { mean: { rmse: 1.1 } },
    differences: [],
    verdict: 'Better than the mean.',
    learningCurve: [{ iteration: 1, train: 0.8, test: 0.9 }],
    errorByRating: [],
    seconds: { read: 0, fit: 0, evaluate: 0, refit: 0 },
    data: { ratings: 4, users: 3, items: 7, reading },
    findings: [],
  };
}

export function sampleModel() {
  return {
    algorithm: 'mean',
    params: { coldStartStrategy: 'drop', implicitPrefs: false },
    feedback: 'ratings',
    experiment: parseExperiment({ data: { file: '/data/ratings.csv' } }),
    report: sampleReport(),
    userIds: ['7', '07', '18446744073709551615'],
    itemIds: [...AWKWARD_TEXT],
    catalogue: {
      titles: AWKWARD_TEXT.map((text, at) => (at === 0 ? null : text)),
      categories: AWKWARD_TEXT.map((_, at) => AWKWARD_TEXT.slice(0, at)),
      fields: [{ name: 'note', cells: AWKWARD_TEXT.map((text, at) => (at === 1 ? null : text)) }],
    },
    ratings: {
      rowCount: 3,
      columnCount: 7,
      offsets: Uint32Array.of(0, 3, 3, 4),
      columns: Uint32Array.of(0, 2, 6, 1),
      values: Float32Array.of(4, 0.5, -1, 3.7),
    },
    tensors: {
      factors: Float32Array.of(0.1, -0.2, 3e38, 1e-40, 0, 1),
      neighbours: Uint32Array.of(2 ** 32 - 1, 0),
      nothing: new Float32Array(0),
    },
  };
}

export function sampleRun(createdAt = '2025-01-01T00:00:00.000Z') {
  const experiment = parseExperiment({ data: { file: '/data/ratings.csv' } });
  const report = sampleReport();
  return { kind: 'train', id: randomUUID(), createdAt, experiment, fingerprint: 'abc', report };
}

/** Takes a model file apart by the safetensors rules alone. */
export function splitModelFile(bytes) {
  const end = 8 + Number(bytes.readBigUInt64LE());
  return {
    header: JSON.parse(bytes.toString('utf8', 8, end)),
    data: Buffer.from(bytes.subarray(end)),
  };
}

/** Puts it together again, with a checksum that is right for whatever it now holds. */
export function joinModelFile({ header, data }) {
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length));
  const body = Buffer.concat([length, json, data.subarray(0, -32)]);
  return Buffer.concat([body, createHash('sha256').update(body).digest()]);
}
