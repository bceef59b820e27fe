import type { DataSpec } from '../../protocol/experiment';
import type { Job } from '../../protocol/job';
import { itemKindIn, namesRater, wordsOf } from '../columns/names';
import { profileColumns } from '../columns/profile';
import { findSideTable, type SideTable, type TableSearch } from '../sideTables/sideTable';
import { nameOf } from '../tables/neighbours';
import type { Table } from '../tables/table';
import { catalogueDetails } from './detailColumns';
import { findFlagNames } from './flagNames';
import type { DetailColumns } from './itemDetails';

export interface CataloguePlan extends SideTable {
  details: DetailColumns;
  /** The list that names the category columns, where the catalogue has no header to do so. */
  namesFile?: string;
}

const CATALOGUE_WORDS = /^(catalog|catalogue|meta|metadata|titles)$/;
const FEATURE_WORDS = /^(features|attributes|embeddings|vectors|info|details)$/;
const OTHER_TABLE_WORDS = /^(users?|ratings?|reviews?|tags?|links?|train|test|readme)$/;

/** Opens the catalogue that the user names, or else looks for one beside the ratings. */
export async function planCatalogue(
  spec: DataSpec,
  ratings: Table,
  itemColumn: string,
  job: Job,
): Promise<TableSearch<CataloguePlan>> {
  const search = (says: (candidate: SideTable) => boolean): Promise<TableSearch> =>
    findSideTable(
      {
        side: 'items',
        idColumn: itemColumn,
        meritOf: (name) => meritOf(name, ratings, itemColumn),
        isLikely: (name) => !namesOtherTable(name),
        fits: (candidate) => says(candidate) && listsItemsOf(candidate, itemColumn),
      },
      spec,
      ratings,
      job,
    );
  const first = await search(hasDetails);
  const { plan, unread } = (first.plan ?? first.unread) ? first : await search(isNamedForFeatures);
  return { plan: plan && (await withDetails(plan)), unread };
}

export function detailsOf({ table, id }: Pick<SideTable, 'table' | 'id'>): DetailColumns {
  return catalogueDetails(table, id, profileColumns(table));
}

function namesOtherTable(name: string): boolean {
  return wordsOf(name).some((word) => OTHER_TABLE_WORDS.test(word));
}

function meritOf(name: string, ratings: Table, itemColumn: string): number {
  const words = wordsOf(name);
  const itemWord = wordsOf(itemColumn).find((word) => /\D/.test(word)) ?? '';
  const isOwnKind = words.includes(itemWord) || words.includes(`${itemWord}s`);
  if (!isOwnKind && !itemKindIn(name) && !words.some((word) => CATALOGUE_WORDS.test(word))) {
    return -Infinity;
  }
  const ownWords = wordsOf(nameOf(ratings));
  const shared = words.filter((word) => ownWords.includes(word)).length;
  return (isOwnKind ? 10 : 0) - (namesOtherTable(name) ? 20 : 0) + 2 * shared - words.length;
}

async function withDetails(found: SideTable): Promise<CataloguePlan> {
  const plan = { ...found, details: detailsOf(found) };
  const { table, details } = plan;
  if (table.dialect.header || details.flags.length === 0) return plan;
  const list = await findFlagNames(table, details.flags.length);
  if (!list) return plan;
  const flags = details.flags.map(({ column }, at) => ({ column, category: list.names[at] }));
  return { ...plan, details: { ...details, flags }, namesFile: list.file };
}

function hasDetails(candidate: SideTable): boolean {
  const { title, categories, flags } = detailsOf(candidate);
  return title !== null || categories !== null || flags.length > 0;
}

/** With no titles or categories, only a name such as "items" or "item_features" tells a catalogue. */
function isNamedForFeatures({ table }: SideTable): boolean {
  const words = wordsOf(nameOf(table).replace(/\.\w+(\.gz)?$/i, ''));
  const isPlain = (word: string): boolean =>
    itemKindIn(word) !== undefined || CATALOGUE_WORDS.test(word) || FEATURE_WORDS.test(word);
  return table.dialect.header && table.columns.length > 1 && words.every(isPlain);
}

/** One row an item, no users, and the ratings' kind of item. */
function listsItemsOf({ table, id }: SideTable, itemColumn: string): boolean {
  const { columns, dialect } = table;
  const profile = profileColumns(table);
  const hasUsers = columns.some(namesRater);
  const looksRated =
    !dialect.header && columns.length <= 4 && columns.length > 2 && profile(2).isScale;
  const kinds = [itemKindIn(itemColumn), itemKindIn(columns[id]) ?? itemKindIn(nameOf(table))];
  const isSameKind = kinds[0] === kinds[1] || kinds.some((kind) => !kind || kind === 'item');
  return !hasUsers && !looksRated && isSameKind && profile(id).isUnique;
}
