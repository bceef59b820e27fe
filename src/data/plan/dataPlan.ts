import type { Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { throwIfCancelled, type Job } from '../../protocol/job';
import { planCatalogue, type CataloguePlan } from '../catalogue/cataloguePlan';
import { profileColumns } from '../columns/profile';
import { findRowIds } from '../columns/wideLayout';
import { resolveFilters, type Filter } from '../filters/resolveFilters';
import { planFindings } from '../findings/planFindings';
import type { SideTable } from '../sideTables/sideTable';
import { planUserTable } from '../sideTables/userTable';
import { planRatings, type RatingsPlan } from './ratingsPlan';

interface DataPlan {
  ratings: RatingsPlan;
  catalogue: CataloguePlan | null;
  users: SideTable | null;
  /** Files that are not read as tables, but whose change would change the data set. */
  otherFiles: string[];
  catalogueFilters: Filter[];
  /** With no catalogue or user table yet: how many ids one matches is known only after reading. */
  reading: Reading;
  findings: Finding[];
}

/** Decides, from the heads of the files, all that reading them needs to know. */
export async function planData(spec: DataSpec, job: Job): Promise<DataPlan> {
  throwIfCancelled(job);
  const ratings = await planRatings(spec);
  const itemColumn = ratings.table.columns[ratings.roles.item];
  const items = await planCatalogue(spec, ratings.original, itemColumn, job);
  const users = await planUserTable(spec, ratings, job);
  const catalogue = items.plan;
  const unread = [items.unread, users.unread].filter((table) => table !== undefined);
  const filters = resolveFilters(spec, ratings, catalogue?.table);
  const reading = readingOf(ratings, spec);
  return {
    ratings: { ...ratings, filters: filters.filter(({ on }) => on === 'ratings') },
    catalogue,
    users: users.plan,
    otherFiles: [...unread.map(({ file }) => file), catalogue?.namesFile].filter(
      (file) => file !== undefined,
    ),
    catalogueFilters: filters.filter(({ on }) => on === 'catalogue'),
    reading,
    findings: [...planFindings(ratings, spec), ...unread.map(({ finding }) => finding)],
  };
}

function readingOf(plan: RatingsPlan, spec: DataSpec): Reading {
  const { original, layout, roles, format } = plan;
  const { columns } = original;
  const common = {
    format: original.format,
    layout,
    description:
      original.description +
      (format.decimal === 'comma' ? ', decimal commas' : '') +
      (layout === 'wide' ? ', as a user-by-item table' : ''),
    columns,
    feedback: plan.binarizeFrom === null ? format.feedback : 'interactions',
    catalogue: null,
  };
  if (layout === 'wide') {
    const { idColumn, rowsAreItems } = findRowIds(original, spec, profileColumns(original));
    const ids = [idColumn === null ? '(row numbers)' : columns[idColumn], '(column names)'];
    const [userCol, itemCol] = rowsAreItems ? ids.reverse() : ids;
    return { ...common, userCol, itemCol, ratingCol: '(cells)', timeCol: null, eventCol: null };
  }
  return {
    ...common,
    userCol: columns[roles.user],
    itemCol: columns[roles.item],
    ratingCol: roles.rating === null ? null : columns[roles.rating],
    timeCol: roles.time === null ? null : columns[roles.time],
    eventCol: roles.event === null ? null : columns[roles.event],
  };
}
