import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import type { Filter } from '../filters/resolveFilters';
import { compileFilters, type RowTest } from '../filters/rowTest';
import { LIMITS } from '../limits';
import { IdTable } from '../ratings/idTable';
import { Row } from '../tables/row';
import type { CataloguePlan } from './cataloguePlan';
import { ItemDetails } from './itemDetails';

/** What a catalogue says of the rated items, and of the others that pass its filters. */
export interface CatalogueRows {
  /** The column that was joined on. */
  id: number;
  details: ItemDetails;
  /** For each rated item, its place in `details`, or -1. */
  places: Int32Array;
  /** The items that nobody rated, with their places. Null if there are too many to keep. */
  unrated: Map<string, number> | null;
  findings: Finding[];
}

function testOf({ table }: CataloguePlan, filters: Filter[]): RowTest {
  return compileFilters(filters, table, {
    decimal: 'point',
    dateOrder: 'month-first',
    serialDates: false,
  });
}

/** The ids of the items that pass `filters`, so that ratings can be filtered as they stream by. */
export async function readAllowedItems(
  plan: CataloguePlan,
  filters: Filter[],
  job: Job,
): Promise<IdTable> {
  const allowed = new IdTable();
  const test = testOf(plan, filters);
  const spellings = new Row();
  const visit = (row: Row): void => {
    if (row.fault !== null || !test.passes(row)) return;
    const key = joinKey(row.text(plan.id));
    spellings.width = 0;
    for (const itemId of /^\d+$/.test(key) ? [key, `${key}.0`] : [key]) {
      spellings.pushText(itemId);
      allowed.intern(spellings, spellings.width - 1);
    }
  };
  await plan.table.scan([plan.id, ...test.columns], visit, job);
  return allowed;
}

/** Joins the catalogue to `itemIds`. Its memory follows those, however large the catalogue is. */
export async function readCatalogue(
  plan: CataloguePlan,
  filters: Filter[],
  itemIds: string[],
  job: Job,
): Promise<CatalogueRows> {
  const { table, id } = plan;
  const indices = new Map<string, number>();
  itemIds.forEach((itemId, index) => indices.set(joinKey(itemId), index));
  const test = testOf(plan, filters);
  const details = new ItemDetails(plan.details);
  const places = new Int32Array(itemIds.length).fill(-1);
  let unrated: Map<string, number> | null = new Map();

  const visit = (row: Row): void => {
    if (row.fault !== null || row.isEmpty(id)) return;
    const itemId = row.text(id);
    const index = indices.get(joinKey(itemId));
    const place = details.titles.length;
    if (index !== undefined) {
      if (places[index] >= 0) return;
      places[index] = place;
    } else {
      if (unrated === null || unrated.has(itemId) || !test.passes(row)) return;
      if (unrated.set(itemId, place).size > LIMITS.unratedItems) unrated = null;
    }
    details.learn(place, row);
  };
  const findings = await table.scan([id, ...details.columns, ...test.columns], visit, job);
  // "12" and "12.0" share a key, and so share a row of the catalogue.
  itemIds.forEach(
    (itemId, index) => (places[index] = places[indices.get(joinKey(itemId)) ?? index]),
  );
  return { id, details, places, unrated, findings };
}

/** pandas writes whole numbers as "12.0" once their column has had a gap. */
function joinKey(itemId: string): string {
  return itemId.endsWith('.0') && /^\d+\.0$/.test(itemId) ? itemId.slice(0, -2) : itemId;
}
