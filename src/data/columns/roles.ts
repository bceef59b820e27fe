import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import type { Table } from '../tables/table';
import { isNumber } from '../values/numbers';
import { areSerialDates } from '../values/times';
import { findEventColumn, settleEvents, speaksOfEvents } from './eventColumn';
import { columnsError, findColumn } from './findColumn';
import { columnsNamed, endsInDate, namesAnId, namesRater, plainName, rankName } from './names';
import type { Profiles } from './profile';
import { doubtAbout, doubtedColumns } from './ratingEvidence';
import { bestReading, findAnonymous, onePersonError, type Anonymous } from './readings';
import { ROLE_NAMES, type PartialRoles, type Roles } from './roleTypes';

export interface ChosenRoles {
  roles: Roles;
  /** Whether the user, item or rating column was chosen by its content, or from several. */
  guessed: boolean;
  /** Where many rows name no user: the column that lacks them, and the one that could stand in. */
  anonymous: Anonymous | null;
  /** Columns of values that were not taken for the rating, with the reasons. */
  passedOver: { column: number; doubt: string }[];
}

type Named = (role: Parameters<typeof columnsNamed>[1]) => number[];

/** Settles the columns: by what the user says, then by their names, then by what they hold. */
export function chooseRoles(table: Table, spec: DataSpec, profile: Profiles): ChosenRoles {
  const { columns } = table;
  const known = rolesFromSpec(table, spec);
  const isFree = (column: number): boolean => !Object.values(known).includes(column);
  const named: Named = (role) => columnsNamed(columns, role).filter(isFree);

  let hadRivals = false;
  for (const role of ['user', 'item'] as const) {
    if (known[role] !== undefined) continue;
    const candidates = named(role).filter((column) => profile(column).texts.length > 0);
    known[role] = candidates.at(0) ?? named(role).at(0);
    hadRivals ||= candidates.filter((column) => namesAnId(columns[column])).length > 1;
  }
  const anonymous =
    spec.userCol === undefined ? findAnonymous(columns, known.user, isFree, profile) : null;
  const expectsValues =
    (spec.feedback !== undefined && !speaksOfEvents(spec)) ||
    (spec.binarize ?? spec.dropValues) !== undefined;
  if (known.event === undefined) known.event = findEventColumn(table, known, profile);
  if (known.rating === undefined) {
    known.rating = ratingByName(table, known, named, profile, expectsValues);
  }
  if (known.time === undefined) {
    const times = named('time');
    known.time =
      times.find((at) => profile(at).isNumeric || profile(at).isDate) ??
      times.find((at) => profile(at).hasDates(0.5) || profile(at).mostly(isNumber, 0.5)) ??
      [...columns.keys()].find(
        (at) => isFree(at) && endsInDate(columns[at]) && areSerialDates(profile(at).numbers),
      );
  }
  const hasRater =
    known.user !== undefined && (spec.userCol !== undefined || namesRater(columns[known.user]));
  const hasRatedAuthors = known.user !== undefined && typeof known.rating === 'number';
  const isOwnList = columns.some((name) => /^(my|your)(rating|score)$/.test(plainName(name)));
  if (!hasRater && isOwnList && profile(known.item ?? 0).isUnique) throw onePersonError(table);
  if (!hasRater && !hasRatedAuthors && isCatalogue(table, profile)) {
    const fault = `looks like a catalogue of items, not ratings: it has no user column. Choose the ratings file, and give this one with ${setting('data.items')}. If it does hold ratings, name the columns with ${setting('data.userCol')} and ${setting('data.itemCol')}.`;
    throw fileError(table.file, fault);
  }

  const best = bestReading(table, known, spec, profile, { expectsValues });
  const roles = settleEvents(table, best, spec, profile);
  const byContent = (['user', 'item', 'rating'] as const).some(
    (role) => known[role] !== roles[role] && roles[role] !== null,
  );
  const passedOver = roles.rating === null && spec.ratingCol === undefined;
  return {
    roles,
    guessed: byContent || hadRivals,
    anonymous,
    passedOver: passedOver ? doubtedColumns(table, roles, profile) : [],
  };
}

function ratingByName(
  table: Table,
  known: PartialRoles,
  named: Named,
  profile: Profiles,
  expectsValues: boolean,
): number | undefined {
  const believed = (role: 'rating' | 'value' | 'amount'): number[] =>
    named(role).filter((at) => expectsValues || doubtAbout(table, at, known, profile) === null);
  const ratings = believed('rating');
  const candidates = [...ratings, ...believed('value'), ...believed('amount')];
  return candidates.find((at) => profile(at).hasValues) ?? ratings.at(0);
}

function rolesFromSpec(table: Table, spec: DataSpec): PartialRoles {
  const known: Record<string, number | null> = {};
  for (const role of ROLE_NAMES) {
    const name = spec[`${role}Col`];
    if (name === undefined) continue;
    const column = findColumn(table.columns, name);
    const isNone = name.toLowerCase() === 'none' && role !== 'user' && role !== 'item';
    if (column === undefined && !isNone) {
      throw columnsError(
        table,
        `has no column ${quote(name)}, which ${setting(`data.${role}Col`)} names.`,
      );
    }
    const rival = ROLE_NAMES.find((other) => column !== undefined && known[other] === column);
    if (rival) {
      const problem = `cannot use ${quote(name)} for both ${setting(`data.${rival}Col`)} and ${setting(`data.${role}Col`)}.`;
      throw columnsError(table, problem);
    }
    known[role] = column ?? null;
  }
  return known;
}

/** One row an item, with its title or categories. */
function isCatalogue({ columns, dialect, sample }: Table, profile: Profiles): boolean {
  if (!dialect.header) {
    const hasRatings = columns.length > 2 && profile(2).isScale;
    const hasTitles = columns.length > 1 && profile(1).isWordy && profile(1).isUnique;
    return sample.length >= 3 && profile(0).isUnique && hasTitles && !hasRatings;
  }
  const describesItems = columns.some(
    (name) => Math.min(rankName(name, 'title'), rankName(name, 'category')) < Infinity,
  );
  return describesItems && profile(columnsNamed(columns, 'item').at(0) ?? 0).isUnique;
}
