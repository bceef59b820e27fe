import { basename } from 'node:path';
import type { Catalogue } from '../../core/dataset';
import type { Reading } from '../../protocol/datasetReport';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { setting } from '../../protocol/mentions';
import { profileColumns } from '../columns/profile';
import type { Filter } from '../filters/resolveFilters';
import { quote } from '../findings/wording';
import { LIMITS } from '../limits';
import type { RowCollector } from '../ratings/collectRows';
import { unreadCatalogue, type CataloguePlan } from './cataloguePlan';
import { catalogueDetails } from './detailColumns';
import { readCatalogue, type CatalogueRows } from './readCatalogue';

interface Items {
  /** The items of the training file, then those of the test file. */
  ids: string[];
  trainedCount: number;
}

interface JoinedItems {
  /** With the items that only the catalogue knows at the end. */
  itemIds: string[];
  catalogue: Catalogue | null;
  reading: Reading['catalogue'];
  findings: Finding[];
}

const POOR_MATCH = 0.5;
const GOOD_MATCH = 0.9;

/** Titles and categories for `items`: from the catalogue, or else from the ratings files. */
export async function joinCatalogue(
  plan: CataloguePlan | null,
  filters: Filter[],
  items: Items,
  files: RowCollector[],
  job: Job,
): Promise<JoinedItems> {
  const own = detailsInRatings(items.ids, files);
  const unjoined = { itemIds: items.ids, catalogue: own, reading: null };
  if (!plan) return { ...unjoined, findings: [] };
  let rows: CatalogueRows;
  try {
    rows = await readBestJoin(plan, filters, items, job);
  } catch (error) {
    if (!plan.isFound || filters.length > 0) throw error;
    return { ...unjoined, findings: [unreadCatalogue(error)] };
  }

  const matchedItems = countMatches(rows, items);
  const findings = describeJoin(plan, rows, items);
  if (matchedItems === 0 && plan.isFound) return { ...unjoined, findings };
  // A catalogue that fits badly may be about other things, which must not be recommended.
  const unrated =
    (matchedItems >= POOR_MATCH * items.trainedCount && rows.unrated) || new Map<string, number>();
  const places = [...rows.places, ...unrated.values()];
  const { titles, categories } = rows.details;
  return {
    itemIds: [...items.ids, ...unrated.keys()],
    catalogue: {
      titles: places.map(
        (place, item) => (place < 0 ? null : titles[place]) ?? own?.titles[item] ?? null,
      ),
      categories: places.map((place, item) =>
        place >= 0 && categories[place].length > 0
          ? categories[place]
          : (own?.categories[item] ?? []),
      ),
    },
    reading: { file: plan.table.file, columns: plan.table.columns, matchedItems },
    findings: [...rows.findings, ...findings],
  };
}

function countMatches({ places }: CatalogueRows, { trainedCount }: Items): number {
  return places.subarray(0, trainedCount).filter((place) => place >= 0).length;
}

/** Joins on the likeliest id column, or on another where that one fails and the other fits. */
async function readBestJoin(
  plan: CataloguePlan,
  filters: Filter[],
  items: Items,
  job: Job,
): Promise<CatalogueRows> {
  const first = await readCatalogue(plan, filters, items.ids, job);
  if (countMatches(first, items) >= POOR_MATCH * items.trainedCount) return first;
  for (const id of plan.otherIds.slice(0, 3)) {
    const details = catalogueDetails(plan.table, id, profileColumns(plan.table));
    const other = await readCatalogue({ ...plan, id, details }, filters, items.ids, job);
    if (countMatches(other, items) >= GOOD_MATCH * items.trainedCount) return other;
  }
  return first;
}

function describeJoin(plan: CataloguePlan, rows: CatalogueRows, items: Items): Finding[] {
  const { table, id, namesFile } = plan;
  const name = basename(table.file);
  const matched = countMatches(rows, items);
  const findings: Finding[] = [];
  if (namesFile) {
    const message = `${name} has no header, so its category columns were named after the lines of ${basename(namesFile)}.`;
    findings.push({ code: 'category-names', severity: 'info', message });
  }
  if (rows.id !== id) {
    const message = `${name} was joined on ${quote(table.columns[rows.id])}, since few of the item ids are in ${quote(table.columns[id])}.`;
    findings.push({ code: 'catalogue-join', severity: 'info', message });
  }
  if (matched < POOR_MATCH * items.trainedCount) {
    const stranger = items.ids[rows.places.indexOf(-1)];
    findings.push({
      code: 'catalogue-mismatch',
      severity: 'warning',
      message: `${name} has ${matched === 0 ? 'none' : `only ${formatCount(matched)}`} of the ${countOf(items.trainedCount, 'rated item')}: it lacks ${quote(stranger)}, and its ids look like ${quote(table.sample[0][id])}. Name another catalogue with ${setting('data.items')}, or "none".`,
      action: { label: 'Use no catalogue', patch: { data: { items: 'none' } } },
    });
  } else if (rows.unrated === null) {
    const message = `${name} has over ${formatCount(LIMITS.unratedItems)} items that nobody rated. They are left out, so no model recommends them.`;
    findings.push({ code: 'catalogue-large', severity: 'info', message });
  }
  return findings;
}

function detailsInRatings(itemIds: string[], files: RowCollector[]): Catalogue | null {
  const described = files.filter(({ details }) => details.columns.length > 0);
  if (described.length === 0) return null;
  const known = new Map<string, { title: string | null; categories: string[] }>();
  for (const { items, details } of described.reverse()) {
    items.ids.forEach((itemId, index) =>
      known.set(itemId, { title: details.titles[index], categories: details.categories[index] }),
    );
  }
  return {
    titles: itemIds.map((itemId) => known.get(itemId)?.title ?? null),
    categories: itemIds.map((itemId) => known.get(itemId)?.categories ?? []),
  };
}
