import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { joinColumns } from '../../../src/core/features';
import { LIMITS } from '../../../src/data/limits';
import { TableCells } from '../../../src/data/sideTables/tableCells';
import { testSplits } from '../../../src/evaluation/splits/testSplits';
import { parseExperiment } from '../../../src/protocol/experiment';
import { entriesOf } from '../support/matrices';
import { codes, finding, lines, loadFiles, times } from './support';

const COUNT = 60;
const RATINGS = lines(
  'user,item,rating,time',
  times(900, (at) => {
    const [user, item] = [(at * 7) % COUNT, (at * 11 + Math.floor(at / COUNT)) % COUNT];
    return `u${user},i${item},${1 + ((at * at + (at >> 3)) % 5)},${1.7e9 + ((at * 389) % 900) * 3600}`;
  }),
);
/** The numbers below COUNT, in an order that has nothing to do with the ids. */
const mixed = (at) => (at * 37 + 5) % COUNT;
const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;

/** A table whose columns are functions of the row's number. Its rows come in reverse. */
function tableOf(side, columns, count = COUNT) {
  const rowOf = (at) => [`${side[0]}${at}`, ...Object.values(columns).map((of) => quoted(of(at)))];
  return lines([side, ...Object.keys(columns)].join(), times(count, rowOf).reverse().map(String));
}
const titled = (columns) => ({
  title: (at) => `Thing ${at} of the ${['sea', 'sky'][at % 2]}`,
  ...columns,
});
const withItems = (columns, spec?) =>
  loadFiles({ 'ratings.csv': RATINGS, 'items.csv': tableOf('item', titled(columns)) }, spec);
const withUsers = (columns, spec?, count?) =>
  loadFiles({ 'ratings.csv': RATINGS, 'users.csv': tableOf('user', columns, count) }, spec);

const reportOf = (dataset, wanted) => dataset.featureReports.find(({ name }) => name === wanted);
const namesOf = (columns) => columns.map(({ name }) => name);

/** The row of the item or user with this id, as [feature, value] pairs. */
function rowOf(dataset, wanted, id) {
  const side = id[0] === 'i' ? 'item' : 'user';
  const { matrix } = dataset.features[`${side}s`].find(({ name }) => name === wanted);
  expect(matrix.rowCount).toBe(dataset[`${side}Ids`].length);
  return entriesOf(matrix, dataset[`${side}Ids`].indexOf(id));
}

function cosine(dataset, name, first, second) {
  const other = new Map(rowOf(dataset, name, second));
  return rowOf(dataset, name, first).reduce((sum, [at, x]) => sum + x * (other.get(at) ?? 0), 0);
}

describe('the kind of a column', () => {
  it.each([
    ['brand', (at) => ['Acme', 'Bolt & Co', 'Crane'][at % 3], 'category'],
    ['brand_id', (at) => 100 + (at % 7), 'category'],
    ['department', (at) => 100 + (at % 7), 'category'],
    ['in_stock', (at) => at % 3 > 0, 'category'],
    ['cast', (at) => `Ann ${at % 5}|Bo ${at % 7}`, 'tags'],
    ['moods', (at) => JSON.stringify(['calm', `m${at % 4}`]), 'tags'],
    ['blurb', (at) => `A long tale of ${at} ships, and of all who sailed in w${at % 9}.`, 'words'],
    ['price', (at) => mixed(at) * 1.5, 'number'],
    ['price', (at) => `$1,${100 + mixed(at)}.50`, 'number'],
    ['preis', (at) => `${mixed(at)},99 €`, 'number'],
    ['income', (at) => `2\u00a0${100 + mixed(at)},50`, 'number'],
    ['length', (at) => `${60 + mixed(at)} min`, 'number'],
    ['year', (at) => 1960 + mixed(at), 'number'],
    ['released', (at) => `${1960 + mixed(at)}-03-01`, 'number'],
    ['e', (at) => `[${at}.5, -1, 0.25]`, 'vector'],
    ['e', (at) => `[ ${at}.5 -1.e-02\n  0.25]`, 'vector'],
  ])('%s is found, in case %#', async (name, cellOf, kind) => {
    const dataset = await withItems({ [name]: cellOf });
    expect(reportOf(dataset, name)).toMatchObject({ kind, leftOut: null, filled: 1 });
    for (const id of dataset.itemIds) expect(cosine(dataset, name, id, id)).toBeCloseTo(1, 5);
  });

  it.each([
    ['picture', (at) => `https://example.org/${at % 5}.jpg`, 'links'],
    ['sku', (at) => `AB-${at}`, 'codes'],
    ['ean', (at) => 4006381333000 + mixed(at), 'codes'],
    ['currency', () => 'EUR', 'constant'],
    ['notes', () => 'N/A', 'empty'],
  ])('%s gives nothing to learn from', async (name, cellOf, leftOut) => {
    const dataset = await withItems({ [name]: cellOf });
    expect(reportOf(dataset, name).leftOut).toBe(leftOut);
    expect(namesOf(dataset.features.items)).not.toContain(name);
  });
});

describe('encoding', () => {
  it('weighs tags by their rarity', async () => {
    const dataset = await withItems({ cast: (at) => (at < 6 ? 'Ann|Bo' : 'ann') });
    const [common, rare] = [Math.log(2), Math.log(1 + COUNT / 6)];
    expect(cosine(dataset, 'cast', 'i0', 'i9')).toBeCloseTo(common / Math.hypot(common, rare), 5);
  });

  it('makes near numbers alike, whatever an outlier does', async () => {
    const dataset = await withItems({ price: (at) => (at === 59 ? 1e12 : 100.5 + at) });
    const likeness = (id) => cosine(dataset, 'price', 'i20', id);
    expect(likeness('i21')).toBeGreaterThan(0.9);
    expect(likeness('i25')).toBeLessThan(likeness('i21'));
    expect([likeness('i40'), likeness('i59')]).toEqual([0, 0]);
  });

  it('reads the year in a title as it would a column of years', async () => {
    const year = (at) => 1960 + mixed(at);
    const dataset = await withItems({ title: (at) => `Odyssey 2001 (${year(at)})`, year });
    for (const id of dataset.itemIds)
      expect(rowOf(dataset, 'title year', id)).toEqual(rowOf(dataset, 'year', id));
  });

  it('lays columns side by side', async () => {
    const { features } = await withUsers({
      plan: (at) => 'ab'[at % 2],
      town: (at) => 'xyz'[at % 3],
    });
    const joined = joinColumns(features.users, ({ name }) => (name === 'town' ? 2 : 1));
    expect(joined.columnCount).toBe(5);
    expect(entriesOf(joined, 0).flat()).toEqual([0, 1, 2, 2]);
  });
});

describe('vectors', () => {
  const vectorOf = (at) => [3, -4, at + 0.5, 0.25, 0.5, 1.5, -2.5, 0.75];
  const ids = times(COUNT, (at) => `i${at}`);
  const records = ids.map((item, at) => ({ item, embedding: vectorOf(at) }));
  const keyed = (valueOf) =>
    JSON.stringify(Object.fromEntries(ids.map((id, at) => [id, valueOf(at)])));
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'item', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
    { name: 'embedding', converted_type: 'LIST', repetition_type: 'OPTIONAL', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', type: 'FLOAT', repetition_type: 'OPTIONAL' },
  ];
  const columnData = [
    { name: 'item', data: ids },
    { name: 'embedding', data: times(COUNT, vectorOf) },
  ];
  const spread = Object.fromEntries(times(8, (d) => [`emb_${d}`, (at) => vectorOf(at)[d] + 1e-9]));

  it.each([
    ['records', 'items.json', JSON.stringify(records)],
    ['lines', 'items.jsonl', lines(records.map((record) => JSON.stringify(record)))],
    ['an object by id', 'item_embeddings.json', keyed(vectorOf)],
    ['records by id', 'items.json', keyed((at) => ({ embedding: vectorOf(at) }))],
    ['a list column', 'items.parquet', Buffer.from(parquetWriteBuffer({ columnData, schema }))],
    ['numbered columns', 'items.csv', tableOf('item', spread)],
  ])('keep their direction, as %s', async (_, name, content) => {
    const dataset = await loadFiles({ 'ratings.csv': RATINGS, [name]: content });
    expect(dataset.features.items).toMatchObject([{ kind: 'vector' }]);
    const norm = Math.hypot(...vectorOf(7));
    expect(rowOf(dataset, dataset.features.items[0].name, 'i7')).toEqual(
      vectorOf(7).map((value, at) => [at, expect.closeTo(value / norm, 5)]),
    );
  });

  it('are missing where they are of another length, or not numbers', async () => {
    const odd = { 1: '[0.5, 1.5]', 2: '[0.5, null, 1]', 3: '' };
    const dataset = await withItems({ e: (at) => odd[at] ?? `[0.5, ${at}, -1]` });
    expect(['i1', 'i2', 'i3', 'i4'].map((id) => rowOf(dataset, 'e', id).length)).toEqual([
      0, 0, 0, 3,
    ]);
    expect(finding(dataset, 'feature-missing').message).toContain('"e" (5%)');
  });
});

describe('the user table', () => {
  const plan = (at) => ['free', 'paid'][at % 2];
  const bare = (mark) => lines(times(COUNT, (at) => [`u${at}`, 20 + at, plan(at)].join(mark)));

  it.each([
    ['users.csv', tableOf('user', { plan })],
    ['customers.csv', tableOf('user', { plan })],
    [
      'user_features.json',
      JSON.stringify(times(COUNT, (at) => ({ id: `u${at}`, plan: plan(at) }))),
    ],
    ['u.user', bare('|')],
    ['users.dat', bare('::')],
  ])('is found as %s', async (name, content) => {
    const dataset = await loadFiles({ 'ratings.csv': RATINGS, [name]: content });
    expect(dataset.reading.users.matchedUsers).toBe(COUNT);
    const column = dataset.features.users.at(-1).name;
    expect([cosine(dataset, column, 'u1', 'u3'), cosine(dataset, column, 'u1', 'u2')]).toEqual([
      1, 0,
    ]);
  });

  it('can be named, or switched off', async () => {
    const table = tableOf('user', { plan });
    const named = await loadFiles({ 'r.csv': RATINGS, 'crm.csv': table }, { users: 'crm.csv' });
    expect(namesOf(named.features.users)).toEqual(['plan']);
    expect((await withUsers({ plan }, { users: 'none' })).features.users).toEqual([]);
    await expect(withUsers({ plan }, { users: 'lost.csv' })).rejects.toThrow(/lost\.csv/);
  });

  it('is not another table about users', async () => {
    const friends = lines(
      'user,friend',
      times(COUNT, (at) => `u${at % 9},u${at}`),
    );
    const files = { 'ratings.csv': RATINGS, 'user_friends.csv': friends, 'users_old.csv': RATINGS };
    expect((await loadFiles(files)).reading.users).toBeNull();
  });

  it('adds the users who have rated nothing, last', async () => {
    const dataset = await withUsers({ plan }, {}, COUNT + 2);
    expect(dataset.userIds.slice(COUNT)).toEqual(['u61', 'u60']);
    expect(entriesOf(dataset.ratings, COUNT)).toEqual([]);
    expect(cosine(dataset, 'plan', 'u61', 'u1')).toBe(1);
  });

  it('neither learns from nor shows names and addresses', async () => {
    const dataset = await withUsers({
      plan,
      surname: (at) => `N${at % 9}`,
      to: (at) => `${at}@a.org`,
    });
    expect(namesOf(dataset.features.users)).toEqual(['plan']);
    expect(reportOf(dataset, 'to')).toMatchObject({ leftOut: 'personal', example: '' });
  });
});

describe('switches', () => {
  const files = {
    'ratings.csv': RATINGS,
    'items.csv': tableOf('item', titled({ 'List Price': mixed, town: (at) => 'xyz'[at % 3] })),
    'users.csv': tableOf('user', { town: (at) => 'xy'[at % 2] }),
  };

  it.each([
    [{}, ['title', 'List Price', 'town'], ['town']],
    [{ skipFeatures: ['list_price', 'town'] }, ['title'], []],
    [{ skipFeatures: ['item.town', 'title'] }, ['List Price'], ['town']],
    [{ skipFeatures: ['all'], keepFeatures: ['user.town'] }, [], ['town']],
    [{ skipFeatures: ['user.town'], users: 'none' }, ['title', 'List Price', 'town'], []],
  ])('%j', async (spec, items, users) => {
    const { features, catalogue } = await loadFiles(files, spec);
    expect([namesOf(features.items), namesOf(features.users)]).toEqual([items, users]);
    expect(namesOf(catalogue.fields)).toEqual(['title', 'List Price', 'town']);
  });

  it('refuse a column that is not there, and name those that are', async () => {
    await expect(loadFiles(files, { skipFeatures: ['cost'] })).rejects.toThrow(
      /--skip-features.*"cost".*"item\.List Price"/,
    );
  });
});

describe('awkward tables', () => {
  it('leave a row empty where its value is missing', async () => {
    const dataset = await withItems({ price: (at) => ['', 'NaN'][at % 8] ?? mixed(at) + 0.5 });
    expect([rowOf(dataset, 'price', 'i8'), rowOf(dataset, 'price', 'i9')]).toEqual([[], []]);
    expect(finding(dataset, 'feature-missing').message).toContain('"price" (27%)');
  });

  it('are used as far as they match', async () => {
    const dataset = await withUsers({ plan: (at) => 'ab'[at % 2] }, {}, 6);
    expect(finding(dataset, 'user-table-mismatch').message).toContain('only 6 of the 60 users');
    expect([rowOf(dataset, 'plan', 'u5').length, rowOf(dataset, 'plan', 'u6').length]).toEqual([
      1, 0,
    ]);
  });

  it('keep the commonest of a flood of tags', async () => {
    const flood = (at) => times(2000, (tag) => `t${at >> 1}x${tag}`).join('|');
    const dataset = await withItems({ tags: flood });
    expect(reportOf(dataset, 'tags').width).toBe(LIMITS.vocabulary);
    expect(finding(dataset, 'feature-vocabulary').message).toContain('60,000 distinct tags');
  });

  it('have their row of totals passed over', async () => {
    const table = `${tableOf('user', { visits: mixed })}Total,1770\n`;
    const { userIds } = await loadFiles({ 'ratings.csv': RATINGS, 'users.csv': table });
    expect(userIds).toHaveLength(COUNT);
  });

  it('are read up to the limit on columns, and name the rest', async () => {
    const dataset = await withItems(Object.fromEntries(times(200, (at) => [`c${at}x`, mixed])));
    expect(dataset.catalogue.fields).toHaveLength(LIMITS.sideColumns);
    expect(finding(dataset, 'feature-columns').message).toMatch(/not read: "c199x"\.$/);
  });

  it('lose a column that would fill the memory, and keep the next', () => {
    const sample = [['a', 'word '.repeat(300), '9.99']];
    const table = { columns: ['item', 'text', 'price'], sample, estimatedRows: 1e6 };
    expect(new TableCells(table, 0, 1e6).unread).toEqual([1]);
    expect(new TableCells(table, 0, 1000).unread).toEqual([]);
  });

  it('say that distinct values teach nothing', async () => {
    const dataset = await withItems({ sku: (at) => `AB-${at}` });
    expect(finding(dataset, 'feature-unusable').message).toMatch(/"sku" \(nearly all values/);
  });

  it('give no finding when they are in order', async () => {
    const dataset = await withItems({ price: mixed, link: (at) => `https://example.org/${at}` });
    expect(codes(dataset).filter((code) => code.startsWith('feature'))).toEqual([]);
  });
});

it.each(['random', 'k-fold', 'time', 'leave-last-out'])(
  'features and fields stay with their ids through pruning and the %s split',
  async (method) => {
    const files = {
      'ratings.csv': `${RATINGS.replace('\n', '\nu60,i60,1,1700000000\n')}u61,i1,2,1709000000\n`,
      'items.csv': tableOf('item', titled({ price: mixed }), COUNT + 3),
      'users.csv': tableOf('user', { age: (at) => 18 + mixed(at) }, COUNT + 3),
    };
    const data = { minUserRatings: 2, minItemRatings: 2 };
    const source = await loadFiles(files, data);
    const experiment = parseExperiment({ data: { file: source.file, ...data }, split: { method } });
    const { folds } = testSplits(source, experiment, { seed: 1, includeSeen: false, job: {} });
    expect(folds.length).toBeGreaterThan(0);
    for (const { train } of await Promise.all(folds.map((make) => make()))) {
      for (const id of train.userIds)
        expect(rowOf(train, 'age', id)).toEqual(rowOf(source, 'age', id));
      for (const id of train.itemIds)
        expect(rowOf(train, 'price', id)).toEqual(rowOf(source, 'price', id));
      const prices = train.itemIds.map((id) => String(mixed(Number(id.slice(1)))));
      expect(train.catalogue.fields[1]).toEqual({ name: 'price', cells: prices });
    }
  },
);
