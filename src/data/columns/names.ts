// What column names mean. Within each list, an earlier word wins over a later one.

const words = (list: string): string[] => list.trim().split(/\s+/);

const USER_NOUNS = words(`user reviewer customer client member visitor rater person listener reader
  viewer player buyer shopper subscriber student learner critic account profile cust usr steam
  session author benutzer nutzer kunde utilisateur usuario cliente utente`);
const GENERIC_ITEM_NOUNS = words('item product content object article artikel produit producto');
const ITEM_NOUNS = [
  ...GENERIC_ITEM_NOUNS,
  ...words(`movie film book business anime game app track song album artist joke recipe restaurant
    place venue hotel listing video show series podcast course beer wine news post stock work`),
];
const ID_ENDINGS = words('id ids uuid guid key code no nr num number idx index hash sha1 mbid');
const NAME_ENDINGS = words('title name');

const withEndings = (nouns: string[], endings: string[]): string[] =>
  nouns.flatMap((noun) => endings.map((ending) => noun + ending));
const idNames = (nouns: string[]): string[] =>
  nouns.flatMap((noun) => [...withEndings([noun], ID_ENDINGS), `id${noun}`]);

const TITLES = ['title', ...withEndings(ITEM_NOUNS, NAME_ENDINGS), 'primarytitle', 'name'];
const COUNTS = words(`plays playcount count counts listens listencount scrobbles clicks clickcount
  views viewcount visits purchases quantity qty frequency freq playtime playtimeforever hours
  hoursplayed watchtime interactions`);

const NAMES = {
  user: [...idNames(USER_NOUNS), 'uid', ...USER_NOUNS, ...withEndings(USER_NOUNS, ['name']), 'u'],
  item: [
    ...idNames(ITEM_NOUNS),
    ...words('parentasin asin isbn isbn13 sku iid mid imdbid tconst gmapid'),
    ...ITEM_NOUNS,
    ...TITLES.slice(0, -1),
    'i',
  ],
  rating: [
    ...words('rating ratings userrating myrating overall overallrating starrating stars star'),
    ...withEndings([...ITEM_NOUNS, 'review'], ['rating']),
    ...words('score myscore userscore reviewscore rate grade bewertung valoracion calificacion'),
    ...COUNTS,
  ],
  /** Names that mean a rating only over a column of numbers. */
  value: words('weight value preference vote note nota label liked like strength confidence r'),
  time: words(`timestamp unixreviewtime unixtime time datetime ts date ratedat createdat created
    eventtime reviewtime reviewdate ratingdate invoicedate orderdate purchasedate transactiondate
    tdat dateadded updatedat datum fecha zeit`),
  title: [...TITLES, ...words('originaltitle titel titre titulo nom nombre')],
  category: words('genres genre categories category class tags maincategory style cuisine'),
};

type Role = keyof typeof NAMES;

const RANKS = new Map(
  Object.entries(NAMES).map(([role, names]) => [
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
  // A unit or scale in brackets says nothing about the role.
  const bare = name.replace(/\s*[([].*[)\]]$/, '');
  const lastTwo = wordsOf(bare).slice(-2).join('');
  return Math.min(
    rankOf(bare),
    PARTIAL + rankOf(bare.replace(/^.*[./]/, '')),
    lastTwo.endsWith('id') ? PARTIAL + rankOf(lastTwo) : Infinity,
  );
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
  const isKnown = (name: string): boolean => [...RANKS.values()].some((ranks) => ranks.has(name));
  const names = cells
    .slice(0, 50)
    .filter((cell) => cell.length < LONGEST_NAME && /^\W*[a-z]/i.test(cell))
    .map(plainName);
  return new Set(names.filter((name) => name === 'id' || (name.length > 1 && isKnown(name)))).size;
}

/** Whether a column surely names whoever rated: an author may as well be a fact about a book. */
export function namesRater(name: string): boolean {
  return rankName(name, 'user') < Infinity && !/author|account|profile|steam|player/i.test(name);
}

export function namesCounts(name: string): boolean {
  return COUNTS.includes(plainName(name.replace(/^.*[./]/, '')));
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
