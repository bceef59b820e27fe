// Today's catalogue, laid over the one that a model was trained with. It may have as little as the
// ids and the one field that changes.
import { basename } from 'node:path';
import type { Catalogue, Field } from '../../core/dataset';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { detailsOf } from '../catalogue/cataloguePlan';
import { joinCatalogue } from '../catalogue/joinCatalogue';
import { plainName, rankName } from '../columns/names';
import { fileError } from '../files/sourceFile';
import { quote, quoteAll } from '../findings/wording';
import { openSideTable, type SideTable } from '../sideTables/sideTable';
import type { Items } from './itemFilters';

interface NewerCatalogue {
  catalogue: Catalogue;
  /** 1 for each of the model's items that it has. */
  present: Uint8Array;
  findings: Finding[];
}

/** These advise on training, and are said in other words here. */
const ABOUT_TRAINING = ['catalogue-mismatch', 'catalogue-large'];

export async function readNewerCatalogue(
  file: string,
  { itemIds, catalogue: older, idColumn }: Items,
  job: Job,
): Promise<NewerCatalogue> {
  const side = await openNewer(file, idColumn, older?.fields ?? []);
  const ids = { ids: itemIds, trainedCount: itemIds.length };
  const joined = await joinCatalogue({ ...side, details: detailsOf(side) }, [], ids, [], job);
  const { catalogue: newer, cells, detailNames } = joined;
  const present = Uint8Array.from(itemIds, (_, item) => Number((cells?.places[item] ?? -1) >= 0));
  if (!newer || !present.includes(1)) {
    const fault = `has none of the model's items. Its ids look like ${quote(side.table.sample[0][side.id])}, and the model's like ${quote(itemIds[0])}.`;
    throw fileError(file, fault);
  }

  // A column that only looks like titles, as a stock status may, does not replace real ones.
  const titled = rankName(detailNames.title ?? '', 'title') < Infinity ? newer : older;
  const names = new Set(newer.fields.map(({ name }) => plainName(name)));
  const catalogue = {
    titles: itemIds.map(
      (_, item) => titled?.titles[item] ?? older?.titles[item] ?? newer.titles[item],
    ),
    categories: itemIds.map((_, item) =>
      newer.categories[item].length > 0 ? newer.categories[item] : (older?.categories[item] ?? []),
    ),
    fields: [
      ...newer.fields.map(({ name, cells }) => ({ name, cells: cells.slice(0, itemIds.length) })),
      ...(older?.fields ?? []).filter(({ name }) => !names.has(plainName(name))),
    ],
  };
  const findings = [
    ...joined.findings.filter(({ code }) => !ABOUT_TRAINING.includes(code)),
    ...differences(
      basename(file),
      itemIds.filter((_, item) => present[item] === 0),
      joined.itemIds.slice(itemIds.length),
      itemIds.length,
    ),
  ];
  return { catalogue, present, findings };
}

/** Unless its columns are matched by name, rules would go on reading the old ones unnoticed. */
async function openNewer(file: string, idColumn: string, fields: Field[]): Promise<SideTable> {
  const side = await openSideTable(file, 'items', idColumn);
  const names = fields.map(({ name }) => name).filter((name) => /\D/.test(name));
  if (side.table.dialect.header || names.length === 0) return side;
  // Among rows of text alone, a header can pass for one of them.
  const known = new Set([idColumn, ...names].map(plainName));
  if (side.table.sample[0].some((cell) => known.has(plainName(cell))))
    return openSideTable(file, 'items', idColumn, true);
  throw fileError(file, `needs a header that names its columns, such as ${quoteAll(names)}.`);
}

function differences(name: string, gone: string[], added: string[], all: number): Finding[] {
  const findings: Finding[] = [];
  if (gone.length > 0) {
    findings.push({
      code: 'items-gone',
      severity: 2 * gone.length > all ? 'warning' : 'info',
      message: `${name} lacks ${countOf(gone.length, 'item')} that the model has, such as ${quote(gone[0])}. Only its own items are listed.`,
    });
  }
  if (added.length > 0) {
    findings.push({
      code: 'items-added',
      severity: 'info',
      message: `${name} has ${countOf(added.length, 'item')} that the model does not know, such as ${quote(added[0])}. Train again to list new items.`,
    });
  }
  return findings;
}
