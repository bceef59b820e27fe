// Weighs whole readings of a table against each other, by what each would leave of its rows.
import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import { SAMPLE_ROWS, type Table } from '../tables/table';
import { isMissingMark } from '../values/numbers';
import { columnsError } from './findColumn';
import { guessRoles, type Guessing } from './guessRoles';
import { columnsNamed } from './names';
import { FEWEST_TELLING_ROWS, type Profiles } from './profile';
import type { PartialRoles, Roles } from './roleTypes';

/** How much each fault counts against a reading. */
const FAULTS = { losesMostRows: 4, oneItem: 3, oneUser: 2, oneRowAUser: 1 };
/** With fewer of the rows naming a user, something that more rows have is offered in its place. */
const NEARLY_ALL = 0.8;

export interface Anonymous {
  user: number;
  standIn: number;
  /** The share of the first rows that name no user. */
  share: number;
}

/** The first reading that the columns suggest, unless it is faulty and another is less so. */
export function bestReading(
  table: Table,
  known: PartialRoles,
  spec: DataSpec,
  profile: Profiles,
  guessing: Guessing,
): Roles {
  const first = guessRoles(table, known, profile, guessing);
  if (known.user === undefined && isOnePerson(table, first, profile)) throw onePersonError(table);
  const firstFaults = faultsOf(table, first);
  if (firstFaults === 0) return first;

  const byName = (role: 'user' | 'item', columns: number[]): Roles[] =>
    spec[`${role}Col`] !== undefined || known[role] === undefined
      ? []
      : columns
          .filter((column) => !Object.values(first).includes(column))
          .map((column) => ({ ...first, [role]: column }));
  const losesRows = firstFaults >= FAULTS.losesMostRows;
  const named = [
    ...byName('user', losesRows ? standIns(table.columns) : columnsNamed(table.columns, 'user')),
    ...byName('item', columnsNamed(table.columns, 'item')),
  ];
  const guessed = [{ keepsIndex: true }, { without: first.user }, { without: first.item }].flatMap(
    (change) => tryGuess(() => guessRoles(table, known, profile, { ...guessing, ...change })),
  );
  // That each user has one row is too common in sparse data to overrule the order of the columns.
  const mayGuess = firstFaults > FAULTS.oneRowAUser;
  const rivals = [
    ...named,
    ...guessed.filter(({ item }) => mayGuess && profile(item).distinct > 1),
  ];
  const faults = rivals.map((roles) => faultsOf(table, roles));
  const least = Math.min(...faults);
  if (least >= firstFaults) return first;

  const [best, ...equals] = rivals.filter((_, at) => faults[at] === least);
  const other = equals.find(({ user, item }) => user !== best.user || item !== best.item);
  if (other === undefined || named.includes(best)) return best;
  const pair = ({ user, item }: Roles): string =>
    `${quote(table.columns[user])} and ${quote(table.columns[item])}`;
  const problem = `could have its users and items in ${pair(best)}, or in ${pair(other)}. Name them with ${setting('data.userCol')} and ${setting('data.itemCol')}.`;
  throw columnsError(table, problem);
}

function tryGuess(guess: () => Roles): Roles[] {
  try {
    return [guess()];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function faultsOf({ sample }: Table, { user, item }: Roles): number {
  if (sample.length < FEWEST_TELLING_ROWS) return 0;
  const kept = sample.filter((cells) => !isMissingMark(cells[user]) && !isMissingMark(cells[item]));
  const [users, items] = [user, item].map((at) => new Set(kept.map((cells) => cells[at])).size);
  // The head of a long file that is sorted by user or by item may rightly have only one of them.
  const isWhole = sample.length < SAMPLE_ROWS;
  const hasOneItem = items === 1 && (isWhole || users < kept.length / 10);
  return (
    (kept.length < sample.length / 2 ? FAULTS.losesMostRows : 0) +
    (hasOneItem ? FAULTS.oneItem : 0) +
    (isWhole && users === 1 ? FAULTS.oneUser : 0) +
    (isWhole && users >= 0.9 * kept.length ? FAULTS.oneRowAUser : 0)
  );
}

function standIns(columns: string[]): number[] {
  return [...new Set([...columnsNamed(columns, 'user'), ...columnsNamed(columns, 'visit')])];
}

export function findAnonymous(
  columns: string[],
  user: number | undefined,
  isFree: (column: number) => boolean,
  profile: Profiles,
): Anonymous | null {
  if (user === undefined || profile(user).filledShare >= NEARLY_ALL) return null;
  const standIn = standIns(columns).find(
    (column) => isFree(column) && profile(column).filledShare >= NEARLY_ALL,
  );
  return standIn === undefined ? null : { user, standIn, share: 1 - profile(user).filledShare };
}

/** In a diary of films or books, every column that could be an id is another name for the item. */
function isOnePerson(
  { sample, dialect }: Table,
  { user, item }: Roles,
  profile: Profiles,
): boolean {
  const ids = [profile(user), profile(item)];
  const hasLinks = ids.some((column) => column.mostly((text) => text.includes('://')));
  const hasTitles = profile(user).isWordy;
  return (
    dialect.header &&
    sample.length >= FEWEST_TELLING_ROWS &&
    (sample.length < SAMPLE_ROWS ? hasLinks || hasTitles : hasLinks && hasTitles) &&
    ids.every((column) => column.distinct >= 0.9 * sample.length)
  );
}

export function onePersonError({ file }: Table): UserError {
  const fault = `has no user column, and looks like one person's list. A recommender learns from the rows of many people. If a column does tell them apart, name it with ${setting('data.userCol')}.`;
  return fileError(file, fault);
}
