import { yieldIfDue } from '../../core/yielding';
import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { formatBytes } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { setting } from '../../protocol/mentions';
import {
  columnsNamed,
  itemKindIn,
  namesRater,
  plainName,
  rankName,
  wordsOf,
} from '../columns/names';
import { profileColumns, type Profiles } from '../columns/profile';
import { fileError } from '../files/sourceFile';
import { LIMITS } from '../limits';
import { nameOf, neighboursOf } from '../tables/neighbours';
import { openTable } from '../tables/openTable';
import type { Table, TableEntry } from '../tables/table';
import { catalogueDetails } from './detailColumns';
import { findFlagNames } from './flagNames';
import type { DetailColumns } from './itemDetails';

export interface CataloguePlan {
  table: Table;
  id: number;
  /** Other columns that may hold the ids, should few of those in `id` match. */
  otherIds: number[];
  details: DetailColumns;
  /** Whether it was found beside the ratings, not named by the user. */
  isFound: boolean;
  /** The list that names the category columns, where the catalogue has no header to do so. */
  namesFile?: string;
}

interface CatalogueSearch {
  catalogue: CataloguePlan | null;
  /** A file that was likely the catalogue, and could not be opened. */
  unread?: { file: string; finding: Finding };
}

const CATALOGUE_WORDS = /^(catalog|catalogue|meta|metadata|titles)$/;
const OTHER_TABLE_WORDS = /^(users?|ratings?|reviews?|tags?|links?|train|test|readme)$/;
const MOST_CANDIDATES = 8;

/** Opens the catalogue that the user names, or else looks for one beside the ratings. */
export async function planCatalogue(
  spec: DataSpec,
  ratings: Table,
  itemColumn: string,
  job: Job,
): Promise<CatalogueSearch> {
  if (spec.items === 'none') return { catalogue: null };
  if (spec.items !== undefined) {
    const table = await openTable(spec.items, { purpose: 'catalogue' });
    if (table.sample.length === 0) throw fileError(spec.items, 'has no rows of items.');
    return {
      catalogue: await withFlagNames(describe(table, itemColumn, profileColumns(table), false)),
    };
  }

  let unread: CatalogueSearch['unread'];
  for (const entry of await listCandidates(ratings, itemColumn)) {
    const { file, name } = entry;
    await yieldIfDue(job);
    try {
      const table = await entry.open({ purpose: 'catalogue' });
      const profile = profileColumns(table);
      const catalogue = describe(table, itemColumn, profile, true);
      if (!isCatalogueOf(catalogue, itemColumn, profile)) continue;
      if (
        (table.sources[0].content ?? table.sources[0].stats).size > LIMITS.foundCatalogueBytes &&
        !spec.where?.length
      ) {
        const size = formatBytes(LIMITS.foundCatalogueBytes);
        throw fileError(
          file,
          `is larger than ${size}. To read it anyway, name it with ${setting('data.items')}.`,
        );
      }
      return { catalogue: await withFlagNames(catalogue) };
    } catch (error) {
      const finding = unreadCatalogue(error);
      if (!namesOtherTable(name)) unread ??= { file, finding };
    }
  }
  return { catalogue: null, unread };
}

/** A catalogue that nobody asked for must not stop good ratings from being read. */
export function unreadCatalogue(error: unknown): Finding {
  if (!(error instanceof UserError) || error.code === 'cancelled') throw error;
  const { file, line } = error.details;
  return {
    code: 'catalogue-unread',
    severity: 'warning',
    message: `The catalogue beside the ratings was not used: ${error.message}`,
    source: file && line ? { file, lines: [{ line, reason: 'reading stopped here' }] } : undefined,
  };
}

function namesOtherTable(name: string): boolean {
  return wordsOf(name).some((word) => OTHER_TABLE_WORDS.test(word));
}

/** Files whose names speak of items, the likeliest first. */
async function listCandidates(ratings: Table, itemColumn: string): Promise<TableEntry[]> {
  const ownWords = wordsOf(nameOf(ratings));
  const itemWord = wordsOf(itemColumn).find((word) => /\D/.test(word)) ?? '';
  const merit = (name: string): number => {
    const words = wordsOf(name);
    const isOwnKind = words.includes(itemWord) || words.includes(`${itemWord}s`);
    if (!isOwnKind && !itemKindIn(name) && !words.some((word) => CATALOGUE_WORDS.test(word))) {
      return -Infinity;
    }
    const shared = words.filter((word) => ownWords.includes(word)).length;
    return (isOwnKind ? 10 : 0) - (namesOtherTable(name) ? 20 : 0) + 2 * shared - words.length;
  };
  const isInside = ({ file }: TableEntry): number => Number(file === ratings.file);
  return (await neighboursOf(ratings, 'tables'))
    .map((entry) => ({ entry, merit: merit(entry.name) }))
    .filter((candidate) => candidate.merit > -Infinity)
    .sort((a, b) => isInside(b.entry) - isInside(a.entry) || b.merit - a.merit)
    .slice(0, MOST_CANDIDATES)
    .map(({ entry }) => entry);
}

function describe(
  table: Table,
  itemColumn: string,
  profile: Profiles,
  isFound: boolean,
): CataloguePlan {
  const { columns, dialect } = table;
  const called = (name: string): number[] =>
    [...columns.keys()].filter((column) => plainName(columns[column]) === name);
  const itemNamed = columnsNamed(columns, 'item');
  const isTitle = (column: number): boolean => rankName(columns[column], 'title') < Infinity;
  const named = [
    ...called(plainName(itemColumn)),
    ...itemNamed.filter((column) => !isTitle(column)),
    ...called('id'),
  ];
  const first = dialect.header && columns[0] === '1' && columns.length > 1 ? 1 : 0;
  const [id, ...otherIds] = new Set([
    ...(dialect.header && named.length > 0 ? named : [first]),
    ...itemNamed,
  ]);
  return { table, id, otherIds, details: catalogueDetails(table, id, profile), isFound };
}

async function withFlagNames(plan: CataloguePlan): Promise<CataloguePlan> {
  const { table, details } = plan;
  if (table.dialect.header || details.flags.length === 0) return plan;
  const list = await findFlagNames(table, details.flags.length);
  if (!list) return plan;
  const flags = details.flags.map(({ column }, at) => ({ column, category: list.names[at] }));
  return { ...plan, details: { ...details, flags }, namesFile: list.file };
}

/** One row an item, with something to say of each, no users, and the ratings' kind of item. */
function isCatalogueOf(
  { table, id, details }: CataloguePlan,
  itemColumn: string,
  profile: Profiles,
): boolean {
  const { columns, dialect } = table;
  const says = details.title !== null || details.categories !== null || details.flags.length > 0;
  const hasUsers = columns.some(namesRater);
  const looksRated =
    !dialect.header && columns.length <= 4 && columns.length > 2 && profile(2).isScale;
  const kinds = [itemKindIn(itemColumn), itemKindIn(columns[id]) ?? itemKindIn(nameOf(table))];
  const isSameKind = kinds[0] === kinds[1] || kinds.some((kind) => !kind || kind === 'item');
  return says && !hasUsers && !looksRated && isSameKind && profile(id).isUnique;
}
