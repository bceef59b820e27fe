import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitChunks } from '../../../src/data/files/textFile';
import { readCell } from '../../../src/data/tables/json/members';
import { MemberSplitter } from '../../../src/data/tables/json/memberSplitter';
import { planForSpark } from '../../../src/engine/onSpark/plan';
import { UserError } from '../../../src/protocol/errors';
import { experimentSchema } from '../../../src/protocol/experiment';
import { workbookOf, zipOf } from '../support/workbook.mjs';
import { codes, CSV, lines, load, loadFiles, RATINGS, times, triples, writeFiles } from './support';

const GOODS = ['tea', 'rye bread', 'jam', 'oats', 'figs', 'brown rice', 'milk'];
const listOf = (user) => times(1 + (user % 4), (at) => (3 * user + at) % 7);
const NUMBERS = times(12, (user) => listOf(user).map((item) => String(20 + item)));
const NAMES = times(12, (user) => listOf(user).map((item) => GOODS[item]));
const pairsOf = (lists, userOf = (at) => String(at + 1)) =>
  lists.flatMap((items, at) => items.map((item) => [userOf(at), item, 1])).sort();
const eachUser = (lists, write) => lines(lists.map((items, at) => write(at + 1, items)));
const padded = (items) => times(4, (at) => items[at] ?? '').join(',');
const SPACED = eachUser(NUMBERS, (user, items) => `${user} ${items.join(' ')}`);

describe('lists', () => {
  it.each([
    ['spaces', SPACED],
    ['a title and a comment', `Listening histories\n# made today\n${SPACED}`],
    ['a header', `user,items\n${SPACED.replaceAll(' ', ',')}`],
    ['a colon', eachUser(NUMBERS, (user, items) => `${user}: ${items.join(', ')}`)],
    [
      'numbered columns',
      `user,item1,item2,item3,item4\n${eachUser(NUMBERS, (user, items) => `${user},${padded(items)}`)}`,
    ],
    ['a total', `${SPACED}Total 30\n`],
    [
      'one cell',
      `user,history\n${eachUser(NUMBERS, (user, items) => `${user},${items.join('|')}`)}`,
    ],
    ['one cell and no header', eachUser(NUMBERS, (user, items) => `${user}\t${items.join(' ')}`)],
    [
      "Python's lists",
      `user,item\n${eachUser(NUMBERS, (user, items) => `${user},"['${items.join("', '")}']"`)}`,
    ],
    [
      "NumPy's arrays",
      `user,item\n${eachUser(NUMBERS, (user, items) => `${user},[${items.join(' ')}]`)}`,
    ],
    ['JSON Lines', eachUser(NUMBERS, (user, items) => JSON.stringify({ user, items }))],
  ])('are read with %s', async (_name, content) => {
    const dataset = await load(content);
    expect(triples(dataset).sort()).toEqual(pairsOf(NUMBERS));
    expect(codes(dataset)).toContain('lists-layout');
  });

  it('give a test file their layout, though it could not show it', async () => {
    const files = { 'train.txt': SPACED, 'test.txt': '1 25 26\n2 20 21\n' };
    const dataset = await loadFiles(files, { testFile: 'test.txt' });
    expect(triples(dataset, dataset.testRatings).sort()).toEqual(
      pairsOf([
        ['25', '26'],
        ['20', '21'],
      ]),
    );
  });

  it('ask which of two columns of lists holds the items', async () => {
    const content = eachUser(
      NUMBERS,
      (user, items) => `u${user}\t${items.join(' ')}\t${items.map((item) => `N${item}`).join(' ')}`,
    );
    await expect(load(content)).rejects.toThrow(/several columns that hold lists.*--item-col/);
    expect(triples(await load(content, { itemCol: '2' })).sort()).toEqual(
      pairsOf(NUMBERS, (at) => `u${at + 1}`),
    );
  });

  it('ask when the first cells could be users or items', async () => {
    const content = lines(
      times(9, (at) =>
        times(
          2 + (at % 4),
          (place) => 100 + ((37 * at + 311 * place) % 200) * (at % 2 ? 3 : 1),
        ).join(' '),
      ),
    );
    await expect(load(content)).rejects.toThrow(/--layout lists.*--layout baskets/);
    expect((await load(content, { layout: 'baskets' })).userIds).toHaveLength(9);
  });

  it.each([
    [
      'optional last cells',
      lines(
        times(40, (at) =>
          [at % 7, 100 + at, 1 + (at % 5), 1.6e9 + at, 'ok'].slice(0, 3 + (at % 3)).join(','),
        ),
      ),
    ],
    [
      'genres in one cell',
      lines(
        'user,item,genres',
        times(40, (at) => `${at % 7},${at},${NAMES[at % 12].join('|')}`),
      ),
    ],
    [
      'titles as items',
      lines(
        'user,movies',
        times(40, (at) => `${at % 7},The Road ${GOODS[at % 6]}`),
      ),
    ],
    [
      'ids in braces',
      lines(
        'user,item',
        times(40, (at) => `${at % 7},{${at}-ab}`),
      ),
    ],
    [
      'titles that end in colons',
      lines(
        'Source:',
        'Notes:',
        times(40, (at) => `${at % 7},${at},4`),
      ),
    ],
  ])('are not seen in a table with %s', async (_name, content) => {
    const { reading } = await load(content);
    expect(reading.layout).toBe('long');
  });
});

it('a wide table may number its items too', async () => {
  const content = lines('user,item1,item2,item3', 'ann,1,2,3', 'bo,5,4,', 'cy,2,,', 'di,3,1,5');
  expect((await load(content)).reading.layout).toBe('wide');
});

it('a wide table with titles down its side keeps namesakes apart', async () => {
  const dataset = await load(
    lines(',Al,Jo,Jo,Mo', 'The Pier,1,,3,4', 'Salt,2,5,,', 'A Long Day,,4,1,2'),
  );
  expect(dataset.userIds.toSorted()).toEqual(['Al', 'Jo', 'Jo (2)', 'Mo']);
  expect(codes(dataset)).toContain('repeated-columns');
});

describe('baskets', () => {
  it.each([
    ['commas', lines(NAMES.map((items) => items.join(','))), NAMES],
    ["a spreadsheet's padding", lines('Till 4,,,', ',,,', NAMES.map(padded)), NAMES],
    ['gaps', lines(NAMES.map((items) => padded(items).split(',').reverse().join(';'))), NAMES],
    ['numbered columns', lines('Item 1,Item 2,Item 3,Item 4', NAMES.map(padded)), NAMES],
    ['numbers', lines(NUMBERS.map((items) => items.join(' '))), NUMBERS],
    ['a count first', lines(NUMBERS.map((items) => [items.length, ...items].join(' '))), NUMBERS],
    ['JSON', JSON.stringify(NAMES), NAMES],
    ['a workbook', workbookOf({ Till: NAMES }), NAMES],
  ])('are read with %s', async (_name, content, lists) => {
    const dataset = await load(content);
    expect(triples(dataset).sort()).toEqual(pairsOf(lists));
    expect(dataset.reading.layout).toBe('baskets');
  });
});

const groupBy = (side) =>
  [...new Set(RATINGS.map((row) => row[side]))].map((id) => [
    id,
    RATINGS.filter((row) => row[side] === id),
  ]);
const keyed = (make) =>
  Object.fromEntries(
    groupBy(0).map(([user, rows]) => [user, make(rows.map((row) => row.slice(1)))]),
  );
const BLOCKS = lines(
  groupBy(1).flatMap(([item, rows]) => [
    `${item}:`,
    ...rows.map(([user, , rating]) => `${user},${rating},2005-03-01`),
  ]),
);
const columns = (make) =>
  Object.fromEntries(
    ['user', 'item', 'rating'].map((name, at) => [name, make(RATINGS.map((row) => row[at]))]),
  );
const KEYED = JSON.stringify(keyed(Object.fromEntries));
const BY_COLUMN = JSON.stringify(columns((values) => ({ ...values })));

describe('ratings', () => {
  it.each([
    ['blocks', BLOCKS],
    ['blocks that a spreadsheet saved', BLOCKS.replaceAll(':', ':,,').replaceAll(',', ';')],
    ['JSON keyed by user', KEYED],
    ['keyed JSON under a key', `{"version": 2, "ratings": ${KEYED}}`],
    ['keyed pairs', JSON.stringify(keyed((pairs) => pairs))],
    [
      'keyed records',
      JSON.stringify(keyed((pairs) => pairs.map(([item, rating]) => ({ item, rating })))),
    ],
    [
      'keyed JSON with nulls',
      JSON.stringify(
        keyed((pairs) => ({ 201: null, 202: null, 203: null, ...Object.fromEntries(pairs) })),
      ),
    ],
    [
      'a map in each record',
      JSON.stringify(
        Object.entries(keyed(Object.fromEntries)).map(([user, ratings]) => ({ user, ratings })),
      ),
    ],
    [
      'lists side by side',
      JSON.stringify(
        groupBy(0).map(([user, rows]) => ({
          user,
          items: rows.map((row) => row[1]),
          ratings: rows.map((row) => row[2]),
        })),
      ),
    ],
    ['JSON by column', BY_COLUMN],
    ['JSON with an array a column', JSON.stringify(columns((values) => values))],
    [
      'JSON by row',
      JSON.stringify({ ...RATINGS.map(([user, item, rating]) => ({ user, item, rating })) }),
    ],
  ])('are read from %s', async (_name, content) => {
    expect(triples(await load(content)).sort()).toEqual(RATINGS);
  });

  it('are read from JSON whose first column is longer than the head', async () => {
    const column = (make) => ({ ...times(30_000, make) });
    const content = JSON.stringify(
      { user: column((at) => at % 100), item: column((at) => at) },
      null,
      1,
    );
    expect(triples(await load(content)).at(-1)).toEqual(['99', '29999', 1]);
  });

  it.each([KEYED, BY_COLUMN])('are refused from JSON that is cut short', async (content) => {
    await expect(load(content.slice(0, -1))).rejects.toThrow(/cut short/);
  });
});

it.each([
  ['an Excel workbook', workbookOf({ Data: [['user', 'item', 'rating'], ...RATINGS] })],
  ['a zip archive', zipOf({ 'a.csv': CSV })],
  ['a list of items', SPACED],
  ['blocks', BLOCKS],
  ['keyed by user', KEYED],
  ['column by column', BY_COLUMN],
])('Spark refuses %s, as ratings or as test rows', async (form, content) => {
  const pathOf = writeFiles({ odd: content, 'plain.csv': CSV });
  const plan = (file, split = {}) =>
    planForSpark(experimentSchema.parse({ data: { file }, split }), {});
  const refusal = new RegExp(`Spark cannot read odd.*${form}`);
  await expect(plan(pathOf('odd'))).rejects.toThrow(refusal);
  if (content === SPACED) return;
  await expect(
    plan(pathOf('plain.csv'), { method: 'file', testFile: pathOf('odd') }),
  ).rejects.toThrow(refusal);
});

describe('properties', () => {
  const SEEDED = { seed: 15, numRuns: 100 };

  it('keyed JSON gives what JSON.parse does, wherever it is cut', async () => {
    const key = fc.string({ unit: 'grapheme', maxLength: 4 });
    const object = fc.dictionary(
      key,
      fc.dictionary(key, fc.oneof(key, fc.integer()), { maxKeys: 4 }),
      { maxKeys: 4 },
    );
    await fc.assert(
      fc.asyncProperty(
        object,
        fc.integer({ min: 1, max: 9 }),
        fc.nat(2),
        async (value, size, indent) => {
          const bytes = Buffer.from(JSON.stringify({ other: [{}], data: value }, null, indent));
          const seen: unknown[] = [];
          const splitter = new MemberSplitter(
            'a',
            { skipLines: 0, path: ['data'] },
            2,
            (keys, cursor) => seen.push([...keys, readCell(cursor)]),
          );
          const chunks = times(Math.ceil(bytes.length / size), (at) =>
            bytes.subarray(at * size, (at + 1) * size),
          );
          await splitChunks('a', chunks, splitter, {});
          expect(seen).toEqual(
            Object.entries(value).flatMap(([outer, inner]) =>
              Object.entries(inner).map(([name, cell]) => [outer, name, String(cell)]),
            ),
          );
        },
      ),
      SEEDED,
    );
  });

  it('named lists give back their items', async () => {
    const lists = fc.array(
      fc.uniqueArray(
        fc.nat(99).map((item) => `i${item}`),
        { minLength: 1, maxLength: 6 },
      ),
      { minLength: 2, maxLength: 9 },
    );
    await fc.assert(
      fc.asyncProperty(lists, fc.constantFrom(' ', ',', ';', '\t'), async (items, mark) => {
        const content = eachUser(items, (user, own) => [user, ...own].join(mark));
        expect(triples(await load(content, { layout: 'lists' })).sort()).toEqual(pairsOf(items));
      }),
      SEEDED,
    );
  });

  it('damage gives data or a message, and never a crash', async () => {
    const texts = [
      SPACED,
      BLOCKS,
      KEYED,
      BY_COLUMN,
      lines(NAMES.map(padded)),
      JSON.stringify(NAMES),
      lines('user,items', '1,"[2, 3]"', '2,[3]'),
    ];
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.nat(30), fc.constantFrom('', ...'[]{}":, \n#1a')),
      { maxLength: 4 },
    );
    const layout = fc.constantFrom(undefined, undefined, 'lists', 'baskets', 'blocks');
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...texts), edits, layout, async (text, changes, asked) => {
        for (const [place, length, added] of changes) {
          const at = place % (text.length + 1);
          text = text.slice(0, at) + added + text.slice(at + length);
        }
        await load(text, { layout: asked }).catch((error) => {
          if (!(error instanceof UserError)) throw error;
        });
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });
});
