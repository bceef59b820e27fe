import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { PlainFactors } from '../core/storedModel';
import { UserError } from '../protocol/errors';
import type { Job } from '../protocol/job';
import { ALS_MODEL_CLASS, readMetadata, SIDES, type Side } from './modelLayout';
import { readParts } from './parquetFolder';

interface SavedModel {
  folder: string;
  rank: number;
}

/** Reads a saved ALSModel, or the one inside a tuned model or a pipeline. It needs no Java. */
export async function readModelFolder(folder: string, job: Job): Promise<PlainFactors> {
  const model = await findAlsModel(folder);
  if (!model) throw await notAModel(folder);
  const users = await readSide(model, 'user', job);
  const items = await readSide(model, 'item', job);
  return {
    rank: model.rank,
    userIds: users.ids,
    itemIds: items.ids,
    userFactors: users.factors,
    itemFactors: items.factors,
  };
}

async function findAlsModel(folder: string): Promise<SavedModel | null> {
  const metadata = await readMetadata(folder);
  if (!metadata) return null;
  if (metadata.class === ALS_MODEL_CLASS) {
    const { rank } = metadata;
    if (typeof rank === 'number' && Number.isInteger(rank) && rank > 0) return { folder, rank };
    throw damaged(folder, 'its metadata gives no rank');
  }
  const stages = await readdir(join(folder, 'stages')).catch(() => []);
  for (const inner of ['bestModel', ...stages.map((stage) => join('stages', stage))]) {
    const found = await findAlsModel(join(folder, inner));
    if (found) return found;
  }
  return null;
}

async function readSide(
  { folder, rank }: SavedModel,
  side: Side,
  job: Job,
): Promise<{ ids: string[]; factors: Float32Array }> {
  const table = SIDES[side].factors;
  const vectors = new Map<number, Float32Array>();
  for await (const rows of readParts(join(folder, table), ['id', 'features'], job)) {
    for (const [id, features] of rows) {
      if (typeof id !== 'number' || vectors.has(id)) {
        throw damaged(folder, `${table} has a missing or repeated id`);
      }
      if (
        !Array.isArray(features) ||
        features.length !== rank ||
        !features.every(Number.isFinite)
      ) {
        throw damaged(folder, `the factors of ${side} ${id} are not ${rank} finite numbers`);
      }
      vectors.set(id, Float32Array.from(features));
    }
  }
  if (vectors.size === 0) throw damaged(folder, `${table} is missing or empty`);

  const names = await readIdTable(folder, side, job);
  const factors = new Float32Array(vectors.size * rank);
  const ids = [...vectors]
    .sort(([one], [other]) => one - other)
    .map(([id, vector], index) => {
      factors.set(vector, index * rank);
      const name = names.size > 0 ? names.get(id) : String(id);
      if (typeof name === 'string') return name;
      throw damaged(folder, `${SIDES[side].idTable} does not name ${side} ${id}`);
    });
  if (new Set(ids).size < ids.length) {
    throw damaged(folder, `${SIDES[side].idTable} gives two ${side}s the same name`);
  }
  return { ids, factors };
}

async function readIdTable(folder: string, side: Side, job: Job): Promise<Map<unknown, unknown>> {
  const { idTable, idColumn } = SIDES[side];
  const names = new Map<unknown, unknown>();
  for await (const rows of readParts(join(folder, idTable), ['id', idColumn], job)) {
    for (const [id, name] of rows) names.set(id, name);
  }
  return names;
}

function damaged(folder: string, reason: string): UserError {
  const message = `The Spark model in ${folder} is damaged: ${reason}.`;
  return new UserError(message, 'bad-input', { file: folder });
}

async function notAModel(folder: string): Promise<UserError> {
  const metadata = await readMetadata(folder);
  const reason = metadata
    ? `holds a saved ${metadata.class}, with no fitted ALSModel in it`
    : 'is not a saved Spark model: it has no readable metadata folder';
  const wayOut = 'Choose the folder that an ALSModel or a CrossValidatorModel was saved to.';
  return new UserError(`${folder} ${reason}. ${wayOut}`, 'bad-input', { file: folder });
}
