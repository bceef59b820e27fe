import { basename } from 'node:path';
import type { Catalogue } from '../../core/dataset';
import type { Reading } from '../../protocol/datasetReport';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import type { DetailNames, JoinedCells } from '../features/attributes';
import type { Filter } from '../filters/resolveFilters';
import type { RowCollector } from '../ratings/collectRows';
import { joinTable } from '../sideTables/joinTable';
import type { RatedIds, RowReader } from '../sideTables/readRows';
import { TableCells } from '../sideTables/tableCells';
import { detailsOf, type CataloguePlan } from './cataloguePlan';
import { ItemDetails } from './itemDetails';

export interface JoinedItems {
  /** With the items that only the catalogue knows at the end. */
  itemIds: string[];
  catalogue: Catalogue | null;
  /** What the columns of titles and categories are called, in whichever file has them. */
  detailNames: DetailNames;
  /** The catalogue's other columns. */
  cells: JoinedCells | null;
  reading: Reading['catalogue'];
  findings: Finding[];
}

/** Titles and categories for `items`: from the catalogue, or else from the ratings files. */
export async function joinCatalogue(
  plan: CataloguePlan | null,
  filters: Filter[],
  items: RatedIds,
  files: RowCollector[],
  job: Job,
): Promise<JoinedItems> {
  const own = detailsInRatings(items.ids, files);
  const described = files.find(({ details }) => details.columns.length > 0);
  const ownNames = described ? namesOf(described.details, described.plan.table.columns) : {};
  const unjoined = { itemIds: items.ids, catalogue: own, detailNames: ownNames, cells: null };
  if (!plan) return { ...unjoined, reading: null, findings: [] };
  const readerFor = (id: number): CatalogueReader => catalogueReader(plan, id, items.ids.length);
  const { ids, rows, findings } = await joinTable(plan, items, { filters, readerFor }, job);
  if (!rows) return { ...unjoined, reading: null, findings };

  const { reader, places, matched } = rows;
  const { file, columns } = plan.table;
  const { titles, categories } = reader.details;
  if (plan.namesFile) {
    const message = `${basename(file)} has no header, so its category columns were named after the lines of ${basename(plan.namesFile)}.`;
    findings.push({ code: 'category-names', severity: 'info', message });
  }
  return {
    itemIds: ids,
    catalogue: {
      titles: places.map(
        (place, item) => (place < 0 ? null : titles[place]) ?? own?.titles[item] ?? null,
      ),
      categories: places.map((place, item) =>
        place >= 0 && categories[place].length > 0
          ? categories[place]
          : (own?.categories[item] ?? []),
      ),
      fields: reader.cells.fieldsAt(places),
    },
    detailNames: { ...ownNames, ...namesOf(reader.details, columns) },
    cells: { reader: reader.cells, places, details: reader.details.columns },
    reading: { file, columns, matchedItems: matched },
    findings,
  };
}

type CatalogueReader = RowReader & { details: ItemDetails; cells: TableCells };

function catalogueReader(plan: CataloguePlan, id: number, idCount: number): CatalogueReader {
  const details = new ItemDetails(id === plan.id ? plan.details : detailsOf({ ...plan, id }));
  const cells = new TableCells(plan.table, id, idCount);
  return {
    details,
    cells,
    columns: [...details.columns, ...cells.columns],
    learn(place, row) {
      details.learn(place, row);
      cells.learn(place, row);
    },
  };
}

function namesOf({ from }: ItemDetails, columns: string[]): DetailNames {
  return {
    ...(from.title !== null && { title: columns[from.title] }),
    ...(from.flags.length > 0 && { categories: 'categories' }),
    ...(from.categories !== null && { categories: columns[from.categories] }),
  };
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
    fields: [],
  };
}
