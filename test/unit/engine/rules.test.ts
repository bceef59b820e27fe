import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../support/shared';
import { writeShop } from '../support/shop';
import { codesOf, modelOf, startEngine, writeRows, writeTastes } from '../support/tastes';

const numberOf = (id) => Number(id.slice(1));
const isInStock = (id) => numberOf(id) % 4 !== 0;
const priceOf = (id) => numberOf(id) / 2;
const shelfOf = (id) => `Shelf${numberOf(id) % 5}`;
const ITEMS = Array.from({ length: 120 }, (_, item) => `i${item}`);
const SETTINGS = { params: { rank: 8, regParam: 1, alpha: 1 }, split: { method: 'none' } };

async function shop(changes = SETTINGS) {
  const [api, { file, folder, rows }] = [startEngine(), writeShop({ users: 100 })];
  const catalogue = ITEMS.map((id) => [id, `Thing ${id}`, shelfOf(id), isInStock(id), priceOf(id)]);
  writeRows(folder, 'items.csv', 'item,title,category,in_stock,price', catalogue);
  const train = (more) => api.train({ experiment: { data: { file }, ...changes, ...more } });
  const model = modelOf(await train());
  const ask = (options) => api.profile({ model, person: { userId: 'u1' }, count: 10, ...options });
  const list = async (options) => (await ask(options)).recommendations.map(({ item }) => item);
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  return { api, model, folder, rows, train, ask, list, write };
}

it('filters as one would filter the whole ranking by hand', async () => {
  const { list } = await shop();
  const ranking = await list({ count: 1000 });
  const cases = [
    [{ where: ['in_stock = TRUE'] }, isInStock],
    [
      { where: ['item.price < 20', 'In Stock != false'] },
      (id) => priceOf(id) < 20 && isInStock(id),
    ],
    [{ where: ['title contains i11'] }, (id) => id.startsWith('i11')],
    [{ where: [`item != ${ranking[0]}`] }, (id) => id !== ranking[0]],
    [{ categories: ['shelf1', 'Shelf3'] }, (id) => /[13]/.test(shelfOf(id))],
    [{ only: ITEMS.slice(0, 30), exclude: ['i7', 'x'] }, (id) => numberOf(id) < 30 && id !== 'i7'],
    [{ only: [] }, () => false],
    [{ exclude: [], categories: [], variety: 0 }, () => true],
  ];
  for (const [rules, passes] of cases)
    expect(await list({ rules }), JSON.stringify(rules)).toEqual(
      ranking.filter(passes).slice(0, 10),
    );
});

it('takes the best items that a category still has room for', async () => {
  const { list, ask } = await shop();
  const ranking = await list({ count: 1000 });
  const placeOnShelf = (id) =>
    ranking.filter((other) => shelfOf(other) === shelfOf(id)).indexOf(id);
  for (const most of [1, 2]) {
    const expected = ranking.filter((id) => placeOnShelf(id) < most);
    expect(await list({ rules: { maxPerCategory: most } })).toEqual(expected);
  }
  expect(codesOf(await ask({ rules: { maxPerCategory: 1 } }))).toEqual(['short-list']);
});

it('trades relevance for variety, and keeps the best item first', async () => {
  const [api, { file }] = [startEngine(), writeTastes()];
  const model = modelOf(await api.train({ experiment: { data: { file }, split: SETTINGS.split } }));
  const at = async (variety) => {
    const request = { model, person: { userId: 'u0' }, count: 6, rules: { variety } };
    return (await api.profile({ ...request, includeSeen: true })).recommendations;
  };
  const genres = (items) =>
    items
      .map(({ categories }) => categories[0])
      .sort()
      .join();
  const [plain, varied] = [await at(0), await at(1)];
  expect(genres(plain)).toBe('Crime,Crime,Crime,Crime,Crime,Crime');
  expect(genres(varied)).toBe('Crime,Crime,Fantasy,Fantasy,Romance,Romance');
  expect(varied[0]).toEqual(plain[0]);
});

it.each([
  { algorithm: 'item-cosine', params: { neighbours: 2 } },
  { algorithm: 'follows' },
  { algorithm: 'hybrid' },
  { algorithm: 'blend', params: { members: [{ algorithm: 'follows' }, { algorithm: 'ease' }] } },
])('keeps the lists of $algorithm full, alike for one user and for all', async (description) => {
  const { api, model, rows, list } = await shop({ ...description, split: SETTINGS.split });
  const rules = { where: ['price >= 40'], maxPerCategory: 3, variety: 0.3 };
  const all = await api.recommend({ model, for: 'users', count: 15, rules, offset: 0, limit: 100 });
  const bought = new Set(rows.map(([, item]) => item));
  for (const userId of ['u0', 'u1', 'u50']) {
    const items = all.rows.filter(({ user }) => user === userId).map(({ item }) => item);
    const own = rows.filter(([user]) => user === userId).map(([, item]) => item);
    const open = ITEMS.filter((id) => priceOf(id) >= 40 && bought.has(id) && !own.includes(id));
    const room = (shelf) =>
      Math.min(3, open.filter((id) => shelfOf(id) === `Shelf${shelf}`).length);
    expect(items).toHaveLength([0, 1, 2, 3, 4].reduce((sum, shelf) => sum + room(shelf), 0));
    expect(items.filter((id) => priceOf(id) < 40 || own.includes(id))).toEqual([]);
    const alone = await list({ person: { userId }, count: 15, rules });
    expect(alone.filter((id) => items.includes(id)).length).toBeGreaterThan(items.length - 2);
  }
});

it('lists what someone would dislike only when the rules leave nothing else', async () => {
  const [api, { file }] = [startEngine(), writeTastes()];
  const experiment = { data: { file }, goal: 'lists', split: SETTINGS.split };
  const model = modelOf(await api.train({ experiment }));
  const rules = { categories: ['Romance', 'Crime'] };
  const { recommendations } = await api.profile({
    model,
    person: { userId: 'u0' },
    count: 15,
    rules,
  });
  const likes = recommendations.map(({ prediction }) => Number(prediction > 3.5));
  expect(likes).toHaveLength(15);
  expect([likes[0], likes[14]]).toEqual([1, 0]);
});

it("applies to an item's neighbours too", async () => {
  const { api, model } = await shop();
  const near = async (options) =>
    (await api.similarItems({ model, itemId: 'i1', coRatingsOver: 0, ...options })).neighbours.map(
      ({ item }) => item,
    );
  const ranking = (await near({ count: 1000 })).filter(isInStock);
  const firstOfShelf = ranking.filter(
    (id) => ranking.find((other) => shelfOf(other) === shelfOf(id)) === id,
  );
  const rules = { where: ['in_stock = true'], maxPerCategory: 1 };
  expect(firstOfShelf).toHaveLength(5);
  expect(await near({ count: 5, rules })).toEqual(firstOfShelf);
});

describe('a file of item ids', () => {
  it.each([
    ['one a line', 'i3\r\n\r\ni9\r\n'],
    ['one a line, under a heading', '\ufeffitem_id\ni3\n"i9"'],
    ['a table', 'reason,item\nrecalled,i3\nold,i9\n'],
    ['a table with no header', 'i3,recalled\ni9,old\n'],
    ['JSON records', '[{"item":"i3"},{"item":"i9"}]'],
  ])('may be %s', async (_, text) => {
    const { ask, write } = await shop();
    const rules = { onlyFiles: [write('list.txt', text)] };
    const answer = await ask({ rules, count: 2, includeSeen: true });
    expect(answer.recommendations.map(({ item }) => item).sort()).toEqual(['i3', 'i9']);
    expect(answer.findings).toEqual([]);
  });

  it('may hold ids with commas and spaces', async () => {
    const [api, folder] = [startEngine(), temporaryFolder()];
    const films = ['Matrix, The', 'Up', 'Birds, The', 'Toy Story 2'];
    const rows = films.flatMap((film) => [1, 2].map((user) => [user, `"${film}"`]));
    const data = { file: writeRows(folder, 'seen.csv', 'user,item', rows) };
    const model = modelOf(await api.train({ experiment: { data, algorithm: 'popular' } }));
    const rules = { excludeFiles: [writeRows(folder, 'no.txt', films[0], films.slice(2))] };
    const { recommendations } = await api.profile({
      model,
      person: { userId: '3' },
      count: 4,
      rules,
    });
    expect(recommendations.map(({ item }) => item)).toEqual(['Up']);
  });

  it('is read again when it changes, may be empty, and must exist', async () => {
    const { ask, list, write } = await shop();
    const [first, second] = await list();
    const rules = { excludeFiles: [write('blocked.txt', '')] };
    expect((await list({ rules }))[0]).toBe(first);
    write('blocked.txt', `${first}\n`);
    expect((await list({ rules }))[0]).toBe(second);
    write('blocked.txt', 'sku-1\nsku-2\n');
    expect((await ask({ rules })).findings).toMatchObject([
      { code: 'unknown-listed-items', severity: 'warning' },
    ]);
    rmSync(rules.excludeFiles[0]);
    await expect(ask({ rules })).rejects.toThrow(/blocked.txt does not exist/);
  });
});

it('lays a newer catalogue over the stored one, and lists only its items', async () => {
  const { ask, list, folder } = await shop();
  const ranking = await list({ count: 1000 });
  const stock = [...ITEMS.slice(0, 100), 'i500'].map((id) => [id, !isInStock(id)]);
  const catalogue = writeRows(folder, 'today.csv', 'item,in_stock', stock);
  const answer = await ask({ rules: { catalogue, where: ['in_stock = true', 'price > 5'] } });
  const passes = (id) => !isInStock(id) && priceOf(id) > 5 && numberOf(id) < 100;
  expect(answer.recommendations).toMatchObject(
    ranking
      .filter(passes)
      .slice(0, 10)
      .map((item) => ({ item, title: `Thing ${item}`, categories: [shelfOf(item)] })),
  );
  expect(codesOf(answer)).toEqual(['items-gone', 'items-added']);
  const other = writeRows(folder, 'other.csv', 'item,in_stock', [['sku-1', true]]);
  await expect(ask({ rules: { catalogue: other } })).rejects.toThrow(/none of the model's items/);
  const bare = writeRows(folder, 'bare.csv', 'i1,true', ['i2,false']);
  await expect(ask({ rules: { catalogue: bare } })).rejects.toThrow(/needs a header/);
});

it('names the cause of a rule that cannot work', async () => {
  const { api, model, ask } = await shop();
  const refusals = [
    [{ where: ['stock = 1'] }, /needs the field "stock".*"in_stock", "price"/],
    [{ where: ['in_stock'] }, /"in_stock" is not a filter/],
    [{ where: ['in_stock > 3'] }, /cannot compare with a number/],
    [{ variety: 2 }, /^variety/],
    [{ onyl: [] }, /onyl/],
  ];
  for (const [rules, cause] of refusals) await expect(ask({ rules })).rejects.toThrow(cause);
  const { findings } = await ask({ rules: { where: ['in_stock = yes'] } });
  expect(findings[0].message).toMatch(/No item passes.*"true", "false"/);
  await expect(
    api.bestUsers({ model, itemId: 'i1', count: 3, rules: { variety: 1 } }),
  ).rejects.toThrow(/do not apply to lists of users/);
});

it('never lets an export replace a file that its rules read', async () => {
  const { api, model, write } = await shop();
  const path = write('blocked.csv', 'i1\n');
  const request = { model, for: 'users', count: 3, rules: { excludeFiles: [path] } };
  await expect(api.exportRecommendations({ ...request, path, overwrite: true })).rejects.toThrow(
    /one of the input files/,
  );
  expect(readFileSync(path, 'utf8')).toBe('i1\n');
});

describe('the rules of an experiment', () => {
  it('are scored on the very lists that the model serves, beside the score without them', async () => {
    const { api, train, rows, folder } = await shop();
    const isLast = ([user], at) => rows[at + 1]?.[0] !== user;
    const write = (name, kept) => writeRows(folder, name, 'user,item,time', kept);
    const data = {
      file: write(
        'train.csv',
        rows.filter((row, at) => !isLast(row, at)),
      ),
    };
    const split = { testFile: write('test.csv', rows.filter(isLast)) };
    const rules = { where: ['price < 30'], maxPerCategory: 2 };
    const asked = { data, split, includeSeen: true };
    const [free, ruled] = [await train(asked), await train({ ...asked, rules })];

    const request = { model: modelOf(ruled), for: 'users', count: 10, offset: 0, limit: 100 };
    const wanted = new Set(rows.filter(isLast).map(([user, item]) => `${user} ${item}`));
    const hits = (await api.recommend(request)).rows.filter((row) =>
      wanted.has(`${row.user} ${row.item}`),
    );
    const ndcg = hits.reduce((sum, { rank }) => sum + 1 / Math.log2(rank + 1), 0) / wanted.size;
    expect(ruled.report.metrics.ndcg).toBeCloseTo(ndcg, 9);
    expect(ruled.report.withoutRules.ndcg).toBe(free.report.metrics.ndcg);
    expect(ndcg).toBeLessThan(free.report.metrics.ndcg);
    expect(ruled.report.baselines.popular.ndcg).not.toBe(free.report.baselines.popular.ndcg);
    expect(codesOf(ruled.report)).toContain('cost-of-rules');
  });

  it('stay in the model file, which then needs no other file', async () => {
    const { api, train, list, write, folder } = await shop();
    const ranking = await list({ count: 1000 });
    const blocked = write('blocked.txt', ranking.slice(0, 3).join('\n'));
    const run = await train({ rules: { excludeFiles: [blocked], where: ['in_stock = true'] } });
    const model = { kind: 'file', path: join(folder, 'shop.recmodel') };
    await api.saveModel({ model: modelOf(run), path: model.path });
    for (const file of [blocked, join(folder, 'items.csv')]) rmSync(file);

    const allowed = ranking.slice(3).filter(isInStock);
    expect(await list({ model })).toEqual(allowed.slice(0, 10));
    expect(await list({ model, rules: { where: ['price > 20'] } })).toEqual(
      allowed.filter((id) => priceOf(id) > 20).slice(0, 10),
    );
    expect(await list({ model, savedRules: false })).toEqual(ranking.slice(0, 10));
  });
});
