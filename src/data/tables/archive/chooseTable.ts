// Which of an archive's files, or of a workbook's sheets, holds what is looked for.
import { basename, posix } from 'node:path';
import { UserError } from '../../../protocol/errors';
import { literal, setting } from '../../../protocol/mentions';
import { columnsNamed, itemKindIn, namesRater, wordsOf } from '../../columns/names';
import { profileColumns } from '../../columns/profile';
import { fileError } from '../../files/sourceFile';
import { quote } from '../../findings/wording';
import { LIMITS } from '../../limits';
import {
  withFinding,
  wantsSideTable,
  type Table,
  type TableEntry,
  type TableOptions,
} from '../table';

interface Choices {
  file: string;
  noun: 'file' | 'sheet';
  entries: TableEntry[];
  /** Those of `entries` that may be chosen without being named. */
  offered: TableEntry[];
}

const RATINGS_WORDS = /^(ratings?|interactions?)$/;
const DATA_WORDS = /^(data|inter|reviews?|events?|orders?|transactions?|purchases?|plays)$/;
const NO_TABLE = -Infinity;
const LISTED_NAMES = 20;

export async function chooseTable(choices: Choices, options: TableOptions): Promise<Table> {
  const { file, noun, offered } = choices;
  if (options.table !== undefined) return openNamed(choices, options.table, options);
  if (offered.length === 0) throw fileError(file, `holds no ${noun} that could be a table.`);
  if (offered.length === 1) return openEntry(choices, offered[0], options);
  if (offered.length > LIMITS.weighedTables) {
    const fault = `holds more than the limit of ${LIMITS.weighedTables} ${noun}s that are looked into`;
    throw askError(choices, offered, fault, options);
  }

  const weighed: { entry: TableEntry; merit: number; error?: UserError }[] = [];
  for (const entry of offered) {
    try {
      // The user's separator or layout is meant for one of them, and would distort the others.
      const table = await entry.open({ purpose: options.purpose });
      weighed.push({ entry, merit: meritOf(table, entry.name, options) });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // Ratings that cannot be read must give their error, not make way for a lesser table.
      weighed.push({
        entry,
        merit: namesRatings(entry.name) && !options.purpose ? 7 : NO_TABLE,
        error,
      });
    }
  }
  const most = Math.max(...weighed.map(({ merit }) => merit));
  const best = weighed.filter(({ merit }) => merit === most);
  const failure = weighed.find(({ error }) => error?.code === 'too-large')?.error;
  if (failure && most <= 0) throw failure;
  if (best.length > 1) {
    const fault = `has no one ${noun} that plainly holds the ${wantsSideTable(options) ? options.purpose : 'ratings'}`;
    throw askError(choices, offered, fault, options);
  }
  const [{ entry }] = best;
  const table = await openEntry(choices, entry, options);
  const others = listOf(offered.filter((other) => other !== entry));
  const advice = options.purpose ? '' : ` To read another, name it with ${setting('data.table')}.`;
  const message = `Read the ${noun} ${listOf([entry])} of ${basename(file)}, which also holds ${others}.${advice}`;
  return withFinding(table, { code: 'chosen-table', severity: 'info', message });
}

/** `wanted` is a path, or the end of one, in any case. After a workbook's may come "/sheet". */
function openNamed(choices: Choices, wanted: string, options: TableOptions): Promise<Table> {
  const { entries, offered, noun } = choices;
  const path = wanted.normalize().replaceAll('\\', '/');
  const find = (name: string): TableEntry[] => {
    const exact = entries.filter((entry) => entry.name === name);
    const ending = `/${name.trim().toLowerCase()}`;
    return exact.length > 0
      ? exact
      : entries.filter((entry) => `/${entry.name.trim().toLowerCase()}`.endsWith(ending));
  };
  const found = find(path);
  if (found.length === 1) return openEntry(choices, found[0], { ...options, table: undefined });
  const workbooks = (path.includes('/') ? find(posix.dirname(path)) : offered).filter(({ name }) =>
    /\.xls[xm]$/i.test(name),
  );
  if (found.length === 0 && workbooks.length === 1) {
    return openEntry(choices, workbooks[0], { ...options, table: posix.basename(path) });
  }
  const fault = `has ${found.length > 0 ? 'more than one' : 'no'} ${noun} called ${quote(wanted)}`;
  throw askError(choices, found.length > 0 ? found : entries, fault, options);
}

async function openEntry(
  { entries }: Choices,
  entry: TableEntry,
  options: TableOptions,
): Promise<Table> {
  const table = await entry.open(options);
  const others = [...(table.inside?.others ?? []), ...entries.filter((other) => other !== entry)];
  return { ...table, inside: { name: entry.name, others } };
}

function askError(
  { file, noun }: Choices,
  entries: TableEntry[],
  fault: string,
  { purpose }: TableOptions,
): UserError {
  const advice = purpose
    ? `Save the ${noun} that you mean by itself`
    : `Name one with ${setting('data.table')}`;
  return fileError(file, `${fault}. ${advice}: ${listOf(entries)}.`);
}

/** Whole, unlike `quoteAll`, since the user may have to type one. */
function listOf(entries: TableEntry[]): string {
  const names = entries
    .slice(0, LISTED_NAMES)
    .map(({ name }) => `"${literal(name.slice(-200)).replace(/\p{Cc}/gu, ' ')}"`);
  const more = entries.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** With its ending, which is all that tells "u.data" from "u.item". */
function wordsIn(name: string): string[] {
  return wordsOf(posix.basename(name));
}

function namesRatings(name: string): boolean {
  return wordsIn(name).some((word) => RATINGS_WORDS.test(word));
}

function meritOf(table: Table, name: string, { purpose }: TableOptions): number {
  const { columns, sample } = table;
  if (columns.length < 2 || sample.length === 0) return NO_TABLE;
  const has = (role: Parameters<typeof columnsNamed>[1]): boolean =>
    columnsNamed(columns, role).length > 0;
  const profile = profileColumns(table);
  if (purpose === 'users') {
    const namesUsers = wordsIn(name).some((word) => namesRater(word.replace(/s$/, '')));
    return Number(profile(0).isUnique) + Number(columns.some(namesRater)) + Number(namesUsers);
  }
  if (purpose === 'items') {
    if (columns.some(namesRater)) return 0;
    return 1 + Number(has('title') || has('category')) + Number(itemKindIn(name) !== undefined);
  }
  const words = wordsIn(name);
  // A layout's columns are named by us, which is no evidence.
  const hasIds = !table.layout && columns.some(namesRater) && has('item');
  const repeating = columns.slice(0, 20).filter((_, column) => !profile(column).isUnique);
  const isLog = repeating.length >= 2 && !(profile(0).isUnique && itemKindIn(name));
  const signs: [boolean, number][] = [
    [hasIds, 2],
    [hasIds && (has('rating') || has('value')), 2],
    [isLog || hasIds, 1],
    [namesRatings(name), 3],
    [words.some((word) => DATA_WORDS.test(word)), 1],
    [words.some((word) => word.startsWith(purpose ?? 'train')), purpose ? 10 : 1],
  ];
  return signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
