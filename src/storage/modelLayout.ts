// Where each part of a model stands in its file: version 1 of docs/model-file.md.
import type { Catalogue } from '../core/dataset';
import type { StoredModel } from '../core/storedModel';
import { UserError } from '../protocol/errors';
import { checkModel, parseDescription } from './modelChecks';
import type { Tensor } from './safetensors';

const LEARNED_PREFIX = 'model.';

export interface PackedModel {
  /** JSON, for the header. */
  description: string;
  tensors: Map<string, Tensor>;
}

export function packModel(model: StoredModel): PackedModel {
  checkModel(model);
  const { algorithm, params, feedback, experiment, report, ratings, catalogue } = model;
  const description = JSON.stringify({ algorithm, params, feedback, experiment, report });
  parseDescription(JSON.parse(description));

  const tensors = new Map<string, Tensor>([
    ['ratings.offsets', ratings.offsets],
    ['ratings.columns', ratings.columns],
    ['ratings.values', ratings.values],
  ]);
  for (const [name, tensor] of Object.entries(model.tensors)) {
    tensors.set(LEARNED_PREFIX + name, tensor);
  }
  // Lists of text are tensors of JSON bytes, so that the header stays small.
  const { userIds, itemIds } = model;
  const { titles, categories, fields = [] } = catalogue ?? {};
  const lists = { userIds, itemIds, titles, categories, fields: fields.length > 0 && fields };
  for (const [name, list] of Object.entries(lists)) {
    if (list) tensors.set(name, Buffer.from(JSON.stringify(list)));
  }
  return { description, tensors };
}

export function unpackModel({ description, tensors }: PackedModel): StoredModel {
  const tensorOf = <T extends Tensor>(name: string, type: new (length: number) => T): T => {
    const tensor = tensors.get(name);
    if (tensor instanceof type) return tensor;
    throw new UserError(`${name} is missing, or of the wrong type.`);
  };
  const listOf = (name: string): unknown[] => {
    const list = parseJson(name, tensorOf(name, Uint8Array));
    if (Array.isArray(list)) return list;
    throw new UserError(`${name} is not a list.`);
  };
  const learned = [...tensors]
    .filter(([name]) => name.startsWith(LEARNED_PREFIX))
    .map(([name, tensor]): [string, Float32Array | Uint32Array] => [
      name.slice(LEARNED_PREFIX.length),
      tensor instanceof Uint32Array ? tensor : tensorOf(name, Float32Array),
    ]);

  // `checkModel` makes good these claims about what the lists hold.
  const userIds = listOf('userIds') as string[];
  const itemIds = listOf('itemIds') as string[];
  const catalogue = tensors.has('titles')
    ? ({
        titles: listOf('titles'),
        categories: listOf('categories'),
        fields: tensors.has('fields') ? listOf('fields') : [],
      } as Catalogue)
    : null;
  const model: StoredModel = {
    ...parseDescription(parseJson('the description', description)),
    userIds,
    itemIds,
    catalogue,
    ratings: {
      rowCount: userIds.length,
      columnCount: itemIds.length,
      offsets: tensorOf('ratings.offsets', Uint32Array),
      columns: tensorOf('ratings.columns', Uint32Array),
      values: tensorOf('ratings.values', Float32Array),
    },
    tensors: Object.fromEntries(learned),
  };
  checkModel(model);
  return model;
}

function parseJson(name: string, json: string | Uint8Array): unknown {
  try {
    return JSON.parse(typeof json === 'string' ? json : new TextDecoder().decode(json));
  } catch {
    throw new UserError(`${name} is not JSON.`);
  }
}
