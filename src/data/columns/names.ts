// What column names mean.
import {
  COUNTS,
  GENERIC_ITEM_NOUNS,
  ID_ENDINGS,
  ITEM_NOUNS,
  MINOR_NAMES,
  NAMES,
  QUANTITIES,
} from './vocabulary';

type Role = keyof typeof NAMES | keyof typeof MINOR_NAMES;

const RANKS = new Map(
  Object.entries({ ...NAMES, ...MINOR_NAMES }).map(([role, names]) => [
    role,
    new Map(names.map((name, rank) => [name, rank] as const).reverse()),
  ]),
);

/** Added to the rank of a name that matches only by its last words, so that a whole match wins. */
const PARTIAL = 10_000;
const LONGEST_NAME = 100;

/** "Book-Rating" gives book and rating. Type marks go: RecBole's ":float", MongoDB's ".$oid". */
export function wordsOf(name: string): string[] {
  const bare = name.replace(/:(token|float)(_seq)?$|\.\$\w+$/, '');
  // Unicode classes take milliseconds to compile, and few names need them.
  const spaced = /^[ -~]*$/.test(bare)
    ? bare.replace(/[^a-z\d]/gi, ' ')
    : bare
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/[^\p{L}\p{N}]/gu, ' ');
  return spaced
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(' ')
    .filter(Boolean);
}

/** A name without its case, spacing and punctuation. */
export function plainName(name: string): string {
  return wordsOf(name).join('');
}

/** How well `name` suits `role`: lower is better, and Infinity is not at all. */
export function rankName(name: string, role: Role): number {
  if (name.length > LONGEST_NAME) return Infinity;
  const rankOf = (text: string): number => RANKS.get(role)?.get(plainName(text)) ?? Infinity;
  const bare = bareName(name);
  const lastTwo = wordsOf(bare).slice(-2).join('');
  return Math.min(
    rankOf(bare),
    PARTIAL + rankOf(bare.replace(/^.*[./]/, '')),
    lastTwo.endsWith('id') ? PARTIAL + rankOf(lastTwo) : Infinity,
    role === 'rating' && namesQuantity(bare) ? 2 * PARTIAL : Infinity,
  );
}

/** A unit or scale in brackets says nothing about the role, and an order's line item is an item. */
function bareName(name: string): string {
  return name.replace(/\s*[([].*[)\]]$/, '').replace(/^line[ _]?(?=item)/i, '');
}

function namesQuantity(name: string): boolean {
  const parts = wordsOf(name);
  const isOfStock = parts.some((word) => /^(stock|inventory|available|per|min|max)$/.test(word));
  return !isOfStock && parts.some((word) => QUANTITIES.includes(word));
}

/** The columns whose names suit `role`, best first. */
export function columnsNamed(names: string[], role: Role): number[] {
  return names
    .map((name, column) => ({ column, rank: rankName(name, role) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);
}

/** How many different known column names are among `cells`: a sign that they are a header. */
export function countKnownNames(cells: string[]): number {
  const isKnown = (name: string): boolean =>
    Object.keys(NAMES).some((role) => RANKS.get(role)?.has(name));
  const names = cells
    .slice(0, 50)
    .filter((cell) => cell.length < LONGEST_NAME && /^\W*[a-z]|^[^ -~]/i.test(cell))
    .map(plainName);
  return new Set(names.filter((name) => name === 'id' || (name.length > 1 && isKnown(name)))).size;
}

/** Whether a column surely names whoever rated: an author may as well be a fact about a book. */
export function namesRater(name: string): boolean {
  return (
    rankName(name, 'user') < Infinity && !/author|account|profile|steam|player|^e.?mail/i.test(name)
  );
}

export function namesCounts(name: string): boolean {
  const bare = bareName(name).replace(/^.*[./]/, '');
  return COUNTS.includes(plainName(bare)) || namesQuantity(bare);
}

/** As "Ship date" and "TRANSACTION_DT" do. */
export function endsInDate(name: string): boolean {
  return /^(date|dt|datetime|timestamp)$/.test(wordsOf(name).at(-1) ?? '');
}

export function namesAnId(name: string): boolean {
  const parts = wordsOf(name);
  return ID_ENDINGS.includes(parts.at(-1) ?? '') || parts[0] === 'id';
}

/** The kind of item that a column or file name speaks of: "movie" for movieId or u_movies.dat. */
export function itemKindIn(name: string): string | undefined {
  const parts = wordsOf(name);
  const kind = ITEM_NOUNS.find((noun) =>
    ['', 's', 'es', 'id'].some((ending) => parts.includes(noun + ending)),
  );
  if (kind === undefined) return undefined;
  return GENERIC_ITEM_NOUNS.includes(kind) ? 'item' : kind.replace('film', 'movie');
}
