import { columnsNamed, itemKindIn, plainName, wordsOf } from '../columns/names';
import type { Profiles } from '../columns/profile';
import type { Roles } from '../columns/roleTypes';
import { isLink } from '../features/columnKinds';
import { vectorLength } from '../features/vectors';
import type { Table } from '../tables/table';
import { NO_DETAILS, type DetailColumns } from './itemDetails';

/** Fewer columns of 0 and 1 than this are more likely facts, such as "is_open", than categories. */
const FEWEST_FLAGS = 5;
/** A name that more items than this share, on average, is that of a kind. */
const MOST_VARIANTS = 20;

/** The title and category columns of a catalogue whose ids are in column `id`. */
export function catalogueDetails(table: Table, id: number, profile: Profiles): DetailColumns {
  const { columns, dialect } = table;
  const others = [...columns.keys()].filter((at) => at !== id && profile(at).texts.length > 0);
  const isText = (column: number): boolean =>
    !profile(column).isNumeric &&
    !profile(column).isDate &&
    !profile(column).mostly(isLink) &&
    vectorLength(profile(column)) === 0;
  const isProse = (column: number): boolean =>
    profile(column).mostly((text) => text.length > 80, 0.2);
  const named = (role: 'title' | 'category'): number | undefined =>
    columnsNamed(columns, role).find((column) => others.includes(column));

  let title = named('title');
  let categories = named('category');
  if (dialect.header) {
    title ??= others.find((column) => plainName(columns[column]) === 'description');
    title ??= others.find(
      (at) => at !== categories && isText(at) && profile(at).isUnique && !profile(at).isList,
    );
    // Sizes and colours of one product share its name, but it still varies more than its kind.
    const isName = (at: number): boolean =>
      /^(name|title)$/.test(wordsOf(columns[at]).at(-1) ?? '') || profile(at).isWordy;
    title ??= others
      .filter((at) => at !== categories && isText(at) && isName(at) && !isProse(at))
      .sort((a, b) => profile(b).distinct - profile(a).distinct)
      .find((at) => profile(at).distinct > Math.max(1, profile(at).texts.length / MOST_VARIANTS));
  } else {
    [title, categories] = others.filter(isText);
  }
  const flags = others
    .filter((column) => profile(column).texts.every((text) => text === '0' || text === '1'))
    .map((column) => ({
      column,
      category: `${dialect.header ? '' : 'Column '}${columns[column]}`,
    }));
  return {
    ...listDetails(table, title, categories),
    flags: categories === undefined && flags.length >= FEWEST_FLAGS ? flags : [],
  };
}

/** Titles and categories in a ratings file. A "title" that varies for one item is the review's. */
export function ownDetails(table: Table, roles: Roles, profile: Profiles): DetailColumns {
  const { columns, dialect, sample } = table;
  const free = [...columns.keys()].filter((column) => !Object.values(roles).includes(column));
  const describesItem = (column: number): boolean => {
    const seen = new Map<string, string>();
    let [repeats, agreements] = [0, 0];
    for (const cells of sample) {
      const earlier = seen.get(cells[roles.item]);
      if (earlier === undefined) seen.set(cells[roles.item], cells[column]);
      else repeats++;
      if (earlier === cells[column]) agreements++;
    }
    if (repeats > 0) return agreements >= 0.8 * repeats;
    // With nothing to go by, a title beside a review's text is taken to be the review's.
    const hasReviews = columns.some((name) => /^(review)?(text|body)$/.test(plainName(name)));
    return dialect.header && (!hasReviews || itemKindIn(columns[column]) !== undefined);
  };
  const first = (candidates: number[]): number | undefined =>
    candidates.find((column) => free.includes(column) && describesItem(column));

  if (!dialect.header) return listDetails(table, first(free.filter((at) => profile(at).isWordy)));
  const descriptions = free.filter((column) => plainName(columns[column]) === 'description');
  const title = first([...columnsNamed(columns, 'title'), ...descriptions]);
  return listDetails(table, title, first(columnsNamed(columns, 'category')));
}

function listDetails({ columns }: Table, title?: number, categories?: number): DetailColumns {
  const isSpaced = categories !== undefined && columns[categories].endsWith(':token_seq');
  return { ...NO_DETAILS, title: title ?? null, categories: categories ?? null, isSpaced };
}
