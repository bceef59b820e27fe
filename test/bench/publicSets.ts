// `reclab auto` on the public data sets, as a user runs it, with its lists scored by the judge.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { generated } from './generate';
import { judgeLists, rmse } from './judge';
import { timed } from './ours';
import { CACHE, printTable, THREADS } from './setting';

const CUTOFF = Date.parse('2011-11-10') / 1000;
const everyFifth = (_cells, row) => row % 5 === 0;
const RETAIL = {
  folder: 'online-retail',
  files: ['events.csv.gz'],
  catalogue: 'items.csv',
  isTest: ([, , time]) => Number(time) >= CUTOFF,
  validation: 'time',
};
const NEXT_ITEM = { validation: 'leave-last-out' };

/** `files` are a published split, or one file that `isTest` divides. */
const SETS = {
  'online-retail': RETAIL,
  'online-retail, with repeats': { ...RETAIL, includeSeen: true },
  'amazon-beauty': { ...NEXT_ITEM, files: ['train.csv.gz', 'test.csv'] },
  'lastfm-sequences': { ...NEXT_ITEM, files: ['train.csv', 'test.csv'] },
  'amazon-electronics': { files: ['train.csv', 'test.csv'], k: 20 },
  'lastfm-2k': { files: ['user_artists.dat'], catalogue: 'artists.dat', isTest: everyFifth },
  'ml-latest-small-2018': {
    files: ['ratings.csv'],
    catalogue: 'movies.csv',
    isTest: everyFifth,
    likedOnly: true,
  },
  'citeulike-a': { files: ['train.csv', 'test.csv.gz'], k: 50 },
  gowalla: { files: ['train.csv.gz', 'test.csv.gz'], k: 20 },
};

const RATING_SETS = {
  douban: { files: ['train.csv.gz', 'test.csv'] },
  flixster: { files: ['train.csv', 'test.csv'] },
};

function linesOf(path) {
  const bytes = readFileSync(path);
  return (extname(path) === '.gz' ? gunzipSync(bytes) : bytes).toString().trim().split(/\r?\n/);
}
const cellsOf = (line) => line.split(/[,\t]/);
const rowsOf = (path) => linesOf(path).slice(1).map(cellsOf);

export function publicSet(name) {
  if (!process.env.RECLAB_SHARED)
    throw new Error('Set RECLAB_SHARED to the folder of public data.');
  const {
    folder = name,
    files,
    catalogue,
    isTest,
    ...set
  } = { k: 10, ...(SETS[name] ?? RATING_SETS[name]) };
  const source = (file) => resolve(process.env.RECLAB_SHARED, 'data', folder, file);
  if (!isTest) return { ...set, train: source(files[0]), test: source(files[1]) };

  const [header, ...lines] = linesOf(source(files[0]));
  mkdirSync(join(CACHE, folder), { recursive: true });
  copyFileSync(source(catalogue), join(CACHE, folder, catalogue));
  const [train, test] = [false, true].map((side) => {
    const path = join(CACHE, folder, side ? 'test.csv' : 'train.csv');
    const kept = lines.filter((line, row) => isTest(cellsOf(line), row + 1) === side);
    writeFileSync(path, [header, ...kept, ''].join('\n'));
    return path;
  });
  return { ...set, train, test };
}

export function judged(set, listsFile) {
  return judgeLists({
    ...set,
    train: rowsOf(set.train),
    test: rowsOf(set.test),
    lists: rowsOf(listsFile),
  });
}

/** The process reports its own peak memory, in kilobytes, as its last line. */
function reclab(...args) {
  const peak =
    'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const command = ['--import', peak, 'dist/cli.js', ...args.map(String), '--json'];
  const lines = execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1e8 })
    .trim()
    .split('\n');
  const megabytes = Math.max(...lines.filter((line) => /^\d+$/.test(line)).map(Number)) / 1024;
  return { megabytes, json: JSON.parse(lines.filter((line) => !/^\d+$/.test(line)).join('')) };
}

/** From the training file alone to everyone's lists. The product never sees the test file. */
export async function findBest(set, flags = []) {
  const [model, lists] = [join(CACHE, 'best.recmodel'), join(CACHE, 'best.csv')];
  const { train, fitOn, k, validation = 'random', includeSeen } = set;
  const scoring = [
    '--split',
    'none',
    '--validation',
    validation,
    '--k',
    k,
    ...(includeSeen ? ['--include-seen'] : []),
  ];
  const search = await timed(() =>
    reclab('auto', fitOn ?? train, ...scoring, ...flags, '--threads', THREADS, '--out', model),
  );
  const users = fitOn ? ['--history', train] : ['--all-users'];
  const listing = await timed(() => reclab('recommend', model, ...users, '-n', k, '--out', lists));
  const { json, megabytes } = search.result;
  const times = { seconds: search.seconds + listing.seconds, search: search.seconds };
  return {
    ...judged(set, lists),
    ...times,
    megabytes,
    chosen: (json.params.picks ?? json).algorithm,
  };
}

export async function measureLists() {
  const rows = [];
  for (const name of Object.keys(SETS)) {
    const set = publicSet(name);
    const { ndcg, recall, chosen, search, seconds, megabytes } = await findBest(set);
    const costs = [search, seconds - search, megabytes].map((figure) => figure.toFixed(0));
    rows.push([name, set.k, ndcg.toFixed(4), recall.toFixed(4), chosen, ...costs]);
    console.error(rows.at(-1).join(' '));
  }
  printTable(
    ['Data', 'k', 'NDCG', 'Recall', 'Chosen', 'Search, s', 'All lists, s', 'Peak, MB'],
    rows,
  );
}

/** The next-item papers never fit on a user's last training row, and only give it as input. */
function underPapersRule(name) {
  const set = publicSet(name);
  const [header, ...lines] = linesOf(set.train);
  const latest = new Map();
  lines.map(cellsOf).forEach(([user, , time], row) => {
    if (!(Number(time) < latest.get(user)?.time)) latest.set(user, { time: Number(time), row });
  });
  const lastRows = new Set([...latest.values()].map(({ row }) => row));
  const fitOn = join(CACHE, `${name}-papers`, 'train.csv');
  mkdirSync(dirname(fitOn), { recursive: true });
  writeFileSync(fitOn, [header, ...lines.filter((_, row) => !lastRows.has(row)), ''].join('\n'));
  return { ...set, fitOn };
}

export async function measureUnderPapersRule() {
  const rows = [];
  // The papers' models read no catalogue, so amazon-beauty is run both with its own and without.
  for (const [name, catalogue] of [
    ['amazon-beauty', 'items.csv'],
    ['amazon-beauty', 'none'],
    ['lastfm-sequences', 'none'],
  ]) {
    const set = underPapersRule(name);
    const items = catalogue === 'none' ? catalogue : join(dirname(set.train), catalogue);
    const { ndcg, recall, chosen, seconds } = await findBest(set, ['--items', items]);
    rows.push([name, catalogue, ndcg.toFixed(4), recall.toFixed(4), chosen, seconds.toFixed(0)]);
    console.error(rows.at(-1).join(' '));
  }
  printTable(['Data', 'Catalogue', 'NDCG@10', 'Recall@10', 'Chosen', 'Seconds'], rows);
}

/** The product scores the test file itself, as only it can pass the times. The judge scores what it serves. */
export async function measureRatings() {
  const [model, served] = [join(CACHE, 'best.recmodel'), join(CACHE, 'served.csv')];
  const rows = [];
  for (const name of ['ml-latest-small-2018', ...Object.keys(RATING_SETS)]) {
    const { train, test } = publicSet(name);
    const flags = ['--goal', 'ratings', '--threads', THREADS, '--out', model];
    const { seconds, result } = await timed(() => reclab('auto', train, '--test', test, ...flags));
    reclab('predict', model, '--pairs', test, '--out', served);
    const predictions = rowsOf(served).map((cells) => Number(cells[2]));
    const { metrics, ranges } = result.json;
    const figures = [metrics.rmse, rmse(test, predictions), ranges.coverage];
    rows.push([name, ...figures.map((figure) => figure.toFixed(4)), seconds.toFixed(0)]);
    console.error(rows.at(-1).join(' '));
  }
  printTable(['Data', 'RMSE', 'As served', 'In the 80% range', 'Seconds'], rows);
}

export async function measureAutoAtScale() {
  const { train } = generated('10m', CACHE);
  const { seconds, result } = await timed(() => reclab('auto', train, '--threads', THREADS));
  const { megabytes, json } = result;
  printTable(
    ['Seconds', 'Peak, MB', 'Verdict'],
    [[seconds.toFixed(0), megabytes.toFixed(0), json.verdict]],
  );
}
