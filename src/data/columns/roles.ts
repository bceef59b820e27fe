import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import { fileError } from '../files/sourceFile';
import { quote } from '../findings/wording';
import type { Table } from '../tables/table';
import { columnsError, findColumn } from './findColumn';
import { guessRoles } from './guessRoles';
import { columnsNamed, namesAnId, namesRater, rankName } from './names';
import type { Profiles } from './profile';
import { ROLE_NAMES, type PartialRoles, type Roles } from './roleTypes';

interface ChosenRoles {
  roles: Roles;
  /** Whether the user, item or rating column was chosen by its content, or from several. */
  guessed: boolean;
}

/** Settles the columns: by what the user says, then by their names, then by what they hold. */
export function chooseRoles(table: Table, spec: DataSpec, profile: Profiles): ChosenRoles {
  const known = rolesFromSpec(table, spec);
  const isFree = (column: number): boolean => !Object.values(known).includes(column);
  const named = (role: Parameters<typeof columnsNamed>[1]): number[] =>
    columnsNamed(table.columns, role).filter(isFree);

  let hadRivals = false;
  for (const role of ['user', 'item'] as const) {
    if (known[role] !== undefined) continue;
    const candidates = named(role).filter((column) => profile(column).texts.length > 0);
    known[role] = candidates.at(0) ?? named(role).at(0);
    hadRivals ||= candidates.filter((column) => namesAnId(table.columns[column])).length > 1;
  }
  if (known.rating === undefined) {
    const numeric = [...named('rating'), ...named('value')].filter((at) => profile(at).isNumeric);
    known.rating = numeric.at(0) ?? named('rating').at(0);
  }
  if (known.time === undefined) {
    known.time = named('time').find((at) => profile(at).isNumeric || profile(at).isDate);
  }
  const hasRater =
    known.user !== undefined &&
    (spec.userCol !== undefined || namesRater(table.columns[known.user]));
  const hasRatedAuthors = known.user !== undefined && typeof known.rating === 'number';
  if (!hasRater && !hasRatedAuthors && isCatalogue(table, profile)) {
    const fault = `looks like a catalogue of items, not ratings: it has no user column. Choose the ratings file, and give this one with ${setting('data.items')}. If it does hold ratings, name the columns with ${setting('data.userCol')} and ${setting('data.itemCol')}.`;
    throw fileError(table.file, fault);
  }

  const roles = guessRoles(table, known, profile);
  const byContent = (['user', 'item', 'rating'] as const).some(
    (role) => known[role] === undefined && roles[role] !== null,
  );
  return { roles, guessed: byContent || hadRivals };
}

function rolesFromSpec(table: Table, spec: DataSpec): PartialRoles {
  const known: Record<string, number | null> = {};
  for (const role of ROLE_NAMES) {
    const name = spec[`${role}Col`];
    if (name === undefined) continue;
    const column = findColumn(table.columns, name);
    const isNone = name.toLowerCase() === 'none' && (role === 'rating' || role === 'time');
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
