// Files that come after training, read as the model's own file was.
import { indexerOf } from '../../core/idIndex';
import { oncePer } from '../../core/lazy';
import { momentsOf } from '../../core/moments';
import { asWritten } from '../../core/sparse';
import type { KnownItems } from '../../data/serving/freshEvents';
import { readHistory } from '../../data/serving/readHistory';
import { readPairs, type Pairs } from '../../data/serving/readPairs';
import type { Training } from '../../data/serving/training';
import { weighingOf } from '../../data/serving/weighing';
import { historiesOf } from '../../models/histories';
import { HistoryModel } from '../../models/historyModel';
import type { Model } from '../../models/model';
import type { Finding } from '../../protocol/findings';
import type { RowsFile } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import type { OpenModel } from '../openModel';
import { keeper } from './keeper';
import type { IndexedItems } from './resolveRules';

/** The stars of a model that does not record its scale. */
const USUAL_HIGHEST_RATING = 5;

/** The users of a history file. They are those of `model`, which needed no fitting. */
export interface FreshUsers {
  model: Model;
  userIds: string[];
  indexOf(userId: string): number;
  findings: Finding[];
}

const trainingOf = oncePer(({ stored }: OpenModel): Training => {
  const { values } = stored.ratings;
  return {
    spec: stored.experiment?.data,
    reading: stored.report?.data.reading,
    feedback: stored.feedback,
    highestValue: values.length > 0 ? asWritten(momentsOf(values).max) : USUAL_HIGHEST_RATING,
  };
});

export const weighingIn = oncePer((open: OpenModel) => weighingOf(trainingOf(open)));

export function itemsOf(open: OpenModel): IndexedItems {
  const { itemIds, catalogue } = open.table;
  const idColumn = open.trained?.stored.report?.data.reading.itemCol ?? 'item';
  return { itemIds, catalogue, idColumn, indexOf: (itemId) => open.itemIndex(itemId) };
}

export function knownItems(open: OpenModel): KnownItems {
  return { count: open.table.itemIds.length, indexOf: (itemId) => open.itemIndex(itemId) };
}

// The terminal asks for a page at a time, and each page needs the same file.
const keptUsers = keeper<FreshUsers>(1);
const keptPairs = keeper<Pairs>(1);

export function freshUsers(open: OpenModel, given: RowsFile, job: Job): Promise<FreshUsers> {
  return keptUsers(open, given, [given.file], job, async () => {
    const fresh = await readHistory(given, trainingOf(open), knownItems(open), job);
    return {
      model: new HistoryModel(open.model, historiesOf(fresh)),
      userIds: fresh.userIds,
      indexOf: indexerOf(fresh.userIds),
      findings: fresh.findings,
    };
  });
}

export function pairsIn(open: OpenModel, given: RowsFile, job: Job): Promise<Pairs> {
  return keptPairs(open, given, [given.file], job, () => readPairs(given, trainingOf(open), job));
}

/** Someone as a user of a model: of the trained one, or of one that stands on their history. */
export interface Served {
  model: Model;
  user: number;
}

/** From their fresh events if there are any, and else from those that the model has. */
export function servedAs(open: OpenModel, userId: string, fresh?: FreshUsers): Served {
  const row = fresh?.indexOf(userId) ?? -1;
  if (fresh && row >= 0) return { model: fresh.model, user: row };
  return { model: open.model, user: open.userIndex(userId) };
}
