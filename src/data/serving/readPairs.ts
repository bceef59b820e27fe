import type { Finding } from '../../protocol/findings';
import type { RowsFile } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { IdTable } from '../ratings/idTable';
import { RatingLog } from '../ratings/ratingLog';
import { Row } from '../tables/row';
import { idColumns, openLikeTraining, type Training } from './training';

/** The rows of a file, in its order, as indices into its own ids. */
export interface Pairs {
  userIds: string[];
  itemIds: string[];
  users: Uint32Array;
  items: Uint32Array;
  /** Why a row is no pair, by its place. It is kept, so that answers stay in line with the file. */
  faults: Map<number, string>;
  findings: Finding[];
}

export async function readPairs(given: RowsFile, training: Training, job: Job): Promise<Pairs> {
  const table = await openLikeTraining(given, training);
  const { user, item } = idColumns(table, given, training);
  const [users, items] = [new IdTable(), new IdTable()];
  const log = new RatingLog(table.estimatedRows, false);
  const faults = new Map<number, string>();
  const blank = new Row().fill(
    table.columns.map(() => ''),
    0,
  );
  const visit = (row: Row): void => {
    const fault =
      row.fault ?? (row.isEmpty(user) ? 'no user id' : row.isEmpty(item) ? 'no item id' : null);
    if (fault !== null) faults.set(log.length, `Line ${row.line}: ${fault}.`);
    const cells = row.fault === null ? row : blank;
    log.add(users.intern(cells, user), items.intern(cells, item), 0, 0);
  };
  const findings = await table.scan([user, item], visit, job);
  return {
    userIds: users.ids,
    itemIds: items.ids,
    users: log.users.subarray(0, log.length),
    items: log.items.subarray(0, log.length),
    faults,
    findings,
  };
}
