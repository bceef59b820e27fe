// A checksum shows that a file is as it was written, not that its writer was right. These checks
// run on the way in and on the way out, so nothing is saved that could not be loaded.
import * as z from 'zod/mini';
import type { Field } from '../core/dataset';
import { allFinite } from '../core/finite';
import type { SparseMatrix } from '../core/sparse';
import type { StoredModel } from '../core/storedModel';
import { ALGORITHM_NAMES, allModelsIn, unsetParams, upgraded } from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import { experimentSchema, parseWith } from '../protocol/experiment';
import { trainReportShape } from './reportShapes';

type ModelHeader = Pick<StoredModel, 'algorithm' | 'params' | 'feedback' | 'experiment' | 'report'>;

const descriptionSchema = z.object({
  algorithm: z.enum(ALGORITHM_NAMES),
  params: experimentSchema.shape.params,
  feedback: z.enum(['ratings', 'counts', 'interactions']),
  experiment: z.nullable(experimentSchema),
  report: z.nullable(trainReportShape),
});

export function parseDescription(value: unknown): ModelHeader {
  const description = parseWith<unknown>(descriptionSchema, value) as ModelHeader;
  const model = upgraded(description);
  for (const part of allModelsIn(model)) {
    const [missing] = 'implicitPrefs' in part.params ? unsetParams(part) : ['implicitPrefs'];
    demand(missing === undefined, `params.${missing} is missing`);
  }
  return { ...description, ...model };
}

/** Throws a `UserError` that names the first fault. Each algorithm checks its tensors' shapes. */
export function checkModel({ userIds, itemIds, ratings, catalogue, tensors }: StoredModel): void {
  checkIds('user', userIds, ratings.rowCount);
  checkIds('item', itemIds, ratings.columnCount);
  checkRatings(ratings);
  if (catalogue) {
    const { titles, categories, fields } = catalogue;
    const isTitle = (title: unknown): boolean => title === null || isText(title);
    const isTextList = (list: unknown): boolean => Array.isArray(list) && list.every(isText);
    demand(isListOf(titles, itemIds.length, isTitle), 'the titles do not match the items');
    demand(
      isListOf(categories, itemIds.length, isTextList),
      'the categories do not match the items',
    );
    const isField = (field: Partial<Field> | null): boolean =>
      isText(field?.name) && isListOf(field?.cells, itemIds.length, isTitle);
    demand(fields.every(isField), 'the fields do not match the items');
  }
  for (const [name, tensor] of Object.entries(tensors)) {
    demand(allFinite(tensor), `${name} holds NaN or infinity`);
  }
}

function checkIds(kind: string, ids: string[], count: number): void {
  demand(isListOf(ids, count, isText), `the ${kind} ids do not match the ratings`);
  demand(new Set(ids).size === count, `two ${kind}s have the same id`);
}

function checkRatings({ rowCount, columnCount, offsets, columns, values }: SparseMatrix): void {
  const entryCount = columns.length;
  demand(
    offsets.length === rowCount + 1 &&
      offsets[0] === 0 &&
      offsets[rowCount] === entryCount &&
      values.length === entryCount,
    "the ratings' lengths do not agree",
  );
  for (let row = 0; row < rowCount; row++) {
    const end = offsets[row + 1];
    demand(offsets[row] <= end && end <= entryCount, "the ratings' offsets do not rise");
    for (let entry = offsets[row], previous = -1; entry < end; previous = columns[entry++]) {
      demand(columns[entry] < columnCount, 'a rating is for an item that does not exist');
      demand(columns[entry] > previous, "a user's ratings are out of order");
    }
  }
  demand(allFinite(values), 'a rating is NaN or infinity');
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isListOf(list: unknown, length: number, isEntry: (entry: unknown) => boolean): boolean {
  return Array.isArray(list) && list.length === length && list.every(isEntry);
}

function demand(condition: boolean, fault: string): void {
  if (!condition) throw new UserError(`${fault}.`);
}
