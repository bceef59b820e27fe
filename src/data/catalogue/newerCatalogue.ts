import type { Catalogue } from '../../core/dataset';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import { openCatalogue } from './cataloguePlan';
import { joinCatalogue } from './joinCatalogue';

export interface NewerCatalogue {
  /** By the model's item index. */
  catalogue: Catalogue;
  /** By the same: whether the file has a row for the item. */
  hasRow: boolean[];
  findings: Finding[];
}

/**
 * Today's titles, categories and fields for the items of a fitted model. `itemColumn` is what the
 * model's ratings called their items, which helps to find the column of ids.
 */
export async function joinNewerCatalogue(
  file: string,
  { itemIds, itemColumn = 'item' }: { itemIds: string[]; itemColumn?: string },
  job: Job,
): Promise<NewerCatalogue> {
  const plan = await openCatalogue(file, itemColumn);
  const items = { ids: itemIds, trainedCount: itemIds.length, isClosed: true };
  const { catalogue, cells, findings } = await joinCatalogue(plan, [], items, [], job);
  const hasRow = cells?.places.map((place) => place >= 0) ?? [];
  if (!catalogue || !hasRow.includes(true)) {
    const fault = `has none of the model's items: it lacks ${quote(itemIds[0])}, and its ids look like ${quote(plan.table.sample[0][plan.id])}.`;
    throw fileError(file, fault);
  }
  // A shop's catalogue of today may well lack most of what it once sold.
  return {
    catalogue,
    hasRow,
    findings: findings.filter(({ code }) => code !== 'catalogue-mismatch'),
  };
}
