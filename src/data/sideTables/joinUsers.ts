import type { Reading } from '../../protocol/datasetReport';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import type { JoinedCells } from '../features/attributes';
import { joinTable } from './joinTable';
import type { RatedIds } from './readRows';
import type { SideTable } from './sideTable';
import { TableCells } from './tableCells';

interface JoinedUsers {
  /** With the users that only the table knows at the end. */
  userIds: string[];
  cells: JoinedCells | null;
  reading: Reading['users'];
  findings: Finding[];
}

export async function joinUsers(
  plan: SideTable | null,
  users: RatedIds,
  job: Job,
): Promise<JoinedUsers> {
  if (!plan) return { userIds: users.ids, cells: null, reading: null, findings: [] };
  const { file, columns } = plan.table;
  const readerFor = (id: number): TableCells => new TableCells(plan.table, id, users.ids.length);
  const { ids, rows, findings } = await joinTable(plan, users, { readerFor }, job);
  const reading = rows && { file, columns, matchedUsers: rows.matched };
  return { userIds: ids, cells: rows, reading, findings };
}
