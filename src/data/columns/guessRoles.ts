import { setting } from '../../protocol/mentions';
import { quoteAll } from '../findings/wording';
import type { Table } from '../tables/table';
import { columnsError } from './findColumn';
import { namesAnId, rankName, wordsOf } from './names';
import type { ColumnProfile, Profiles } from './profile';
import { doubtAbout, NOT_A_RATING } from './ratingEvidence';
import type { PartialRoles, Roles } from './roleTypes';

/** A column that is named for one of these, and was not chosen, is not the other id. */
const NAMED_ROLES = ['user', 'item', 'category'] as const;
/** An ISBN, or a shop's ten-character product code. */
const PRODUCT_CODE = /^(?:\d{9}[\dX]|97[89]\d{10}|B[\dA-Z]{9})$/;

export interface Guessing {
  /** Whether the settings speak of values, so that a column needs no evidence to hold them. */
  expectsValues: boolean;
  /** Whether a first column that counts the rows may be ids. */
  keepsIndex?: boolean;
  /** A column that is to have no role. */
  without?: number;
}

/** Fills the roles that names left open from what the columns hold, or asks the user. */
export function guessRoles(
  table: Table,
  known: PartialRoles,
  profile: Profiles,
  { expectsValues, keepsIndex, without }: Guessing,
): Roles {
  const { columns, dialect } = table;
  const openIds = [known.user, known.item].filter((column) => column === undefined).length;
  const taken = [...Object.values(known), without];
  let free = columns
    .map((_, column) => column)
    .filter((column) => !taken.includes(column) && profile(column).texts.length > 0);
  const take = (column: number | undefined): number | null => {
    free = free.filter((other) => other !== column);
    return column ?? null;
  };

  // Beside the ids, a row says what happened or how much it was liked.
  const needed = openIds + (typeof known.event === 'number' ? 0 : 1);
  // Ids can look like timestamps, so a number is taken for one only where no id is expected.
  const isTime = (column: number, place: number): boolean =>
    profile(column).isDate
      ? free.length > openIds
      : (place >= openIds || (free.length > needed && profile(column).isUnique)) &&
        !namesAnId(columns[column]) &&
        profile(column).isTime;
  const time = known.time === undefined ? take(free.findLast(isTime)) : known.time;
  if (known.time === null) free = free.filter((column, place) => !isTime(column, place));

  const hasIndex = dialect.header
    ? /^(1|index|unnamed: 0)$/i.test(columns[0]) || profile(0).isRowNumber
    : profile(0).isRowNumber && free.length > openIds + 1;
  if (hasIndex && !keepsIndex && free.length > openIds) take(0);

  const hasEvidence = (column: number): boolean => {
    const others = free.filter((other) => other !== column);
    const likely = { user: known.user ?? others[0], item: known.item ?? others[openIds - 1] };
    return expectsValues || doubtAbout(table, column, { ...known, ...likely }, profile) === null;
  };
  const rating =
    known.rating === undefined
      ? take(guessRating(table, free, openIds, profile, hasEvidence))
      : known.rating;

  const couldBeId = (column: number): boolean =>
    !profile(column).hasFractions &&
    !profile(column).isList &&
    !(dialect.header && profile(column).isMostlyEmpty && free.length > openIds) &&
    !namesAQuantity(columns[column]) &&
    !NAMED_ROLES.some((role) => rankName(columns[column], role) < Infinity);
  let ids = openIds === 0 ? [] : free.filter(couldBeId);
  if (ids.length > openIds && dialect.header) ids = ids.filter((at) => namesAnId(columns[at]));
  // Where no rating was found, a few small numbers in no order are more likely it than items.
  const looksRated = (column: number): boolean => {
    const { isScale, isGrouped, distinct } = profile(column);
    return isScale && !isGrouped && profile(ids[0]).distinct > 10 * distinct;
  };
  if (known.rating === undefined && rating === null) ids = ids.filter((at) => !looksRated(at));
  if (ids.length < openIds || (ids.length > openIds && dialect.header)) {
    const open = (['user', 'item'] as const).filter((role) => known[role] === undefined);
    const settings = open.map((role) => setting(`data.${role}Col`)).join(' and ');
    const hint = columns.length === 1 ? `, or the separator with ${setting('data.delimiter')}` : '';
    throw columnsError(
      table,
      `does not show which column is the ${open.join(' and which the ')}. Name ${open.length > 1 ? 'them' : 'it'} with ${settings}${hint}.`,
    );
  }
  // Users come before items, unless the first column plainly holds products and the second not.
  if (openIds === 2 && holdsProductCodes(profile(ids[0])) && !holdsProductCodes(profile(ids[1]))) {
    ids = [ids[1], ids[0]];
  }
  const [user, item] = [known.user ?? ids[0], known.item ?? ids[openIds - 1]];
  return { user, item, rating, time, event: known.event ?? null };
}

function namesAQuantity(name: string): boolean {
  return (
    !namesAnId(name) && wordsOf(name).some((word) => word === 'count' || NOT_A_RATING.has(word))
  );
}

function guessRating(
  table: Table,
  free: number[],
  openIds: number,
  profile: Profiles,
  hasEvidence: (column: number) => boolean,
): number | undefined {
  if (free.length <= openIds) return undefined;
  const isValue = (column: number): boolean =>
    profile(column).hasValues &&
    !namesAnId(table.columns[column]) &&
    !wordsOf(table.columns[column]).some((word) => NOT_A_RATING.has(word)) &&
    hasEvidence(column);
  const afterIds = free.slice(openIds).filter(isValue);
  const scales = afterIds.filter((at) => profile(at).isScale || !profile(at).isNumeric);
  if (scales.length > 1 && table.dialect.header) {
    const names = quoteAll(scales.map((column) => table.columns[column]));
    const problem = `has several columns that could be the rating: ${names}. Name one with ${setting('data.ratingCol')}, or "none".`;
    throw columnsError(table, problem);
  }
  if (scales.length > 0) return scales[0];

  // The ids usually come first, unless a column there is more like a rating than any later one.
  const isMeasure = afterIds.some((at) => profile(at).hasFractions || profile(at).isLongTailed);
  const early = free.slice(0, openIds).find((column) => {
    const { hasFractions, isNumeric, isScale, isGrouped } = profile(column);
    return isValue(column) && (hasFractions || !isNumeric || (isScale && !isGrouped && !isMeasure));
  });
  if (early !== undefined) return early;
  if (table.dialect.header && afterIds.length > 1) return undefined;
  return afterIds.find((column) => profile(column).distinct > 1) ?? afterIds.at(0);
}

function holdsProductCodes(column: ColumnProfile): boolean {
  // Ten plain digits could be any id; a leading zero or a letter marks a product code.
  return (
    column.mostly((text) => PRODUCT_CODE.test(text), 0.95) &&
    column.texts.some((text) => /^(0|B|97)|X$/.test(text))
  );
}
