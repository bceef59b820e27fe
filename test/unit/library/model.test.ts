import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadModel, train } from '../../../src/library';
import { project, twoTastes } from '../cli/reclab';
import { describeWithShared, shared } from '../support/shared';

const itemsOf = (list) => list.map(({ item }) => item);

/** A model that the terminal trained, and the terminal's answers from it. */
async function saved(...flags) {
  const reclab = project();
  reclab.text('train', 'ratings.csv', '--out', 'a.recmodel', ...flags);
  const pathOf = (name) => join(reclab.folder, name);
  const ask = (command, ...args) => reclab.json(command, 'a.recmodel', ...args);
  const listOf = (...args) =>
    ask('recommend', ...args).map(({ item, score, title, prediction }) => ({
      item,
      score,
      title,
      prediction,
    }));
  return { model: await loadModel(pathOf('a.recmodel')), pathOf, ask, listOf };
}

describe('a loaded model', () => {
  it("gives the terminal's lists, neighbours and predictions", async () => {
    const { model, ask, listOf } = await saved('--goal', 'lists');
    const list = await model.recommend(1, { count: 4 });
    expect(list).toHaveLength(4);
    expect(list).toEqual(listOf('--user', '1', '--count', '4'));
    expect(await model.recommend('nobody')).toEqual(listOf('--user', 'nobody'));
    expect(ask('similar', '--item', '2')).toMatchObject(await model.similar(2));
    expect((await model.predict(1, 2)).prediction).toBe(
      ask('predict', '--user', '1', '--item', '2').prediction,
    );
  });

  it("obeys the terminal's rules, and serves its histories and baskets", async () => {
    const { model, pathOf, listOf } = await saved();
    writeFileSync(pathOf('block.txt'), '5\n11\n');
    const rules = { exclude: new Set([5, 11]), maxPerCategory: 2, variety: 0.5 };
    const flags = ['--exclude', 'block.txt', '--max-per-category', '2', '--variety', '0.5'];
    expect(await model.recommend(1, rules)).toEqual(listOf('--user', '1', ...flags));
    expect(
      itemsOf(await model.recommend(1, { only: [2, 5, 8], categories: 'Drama' })).sort(),
    ).toEqual(['2', '8']);

    writeFileSync(pathOf('new.csv'), 'userId,movieId,rating\nnew,2,5\nnew,3,1\n');
    const history = [
      { item: 2, rating: 5 },
      { item: 3, rating: 1 },
    ];
    expect(await model.recommend({ history })).toEqual(listOf('--history', 'new.csv'));
    const withOdd = await model.recommend({ basket: [1, 3, 5] }, { count: 5 });
    expect(withOdd.map(({ item }) => Number(item) % 2)).toEqual([1, 1, 1, 1, 1]);
  });

  it('explains a score in parts that add up, for a user and for a history', async () => {
    const { model } = await saved();
    for (const person of [1, { history: [2, { item: 3, rating: 1 }] }]) {
      const { rawScore, terms, contributions } = await model.explain(person, 8);
      const sum = [...terms, ...contributions].reduce((total, { amount }) => total + amount, 0);
      expect(contributions.length).toBeGreaterThan(1);
      expect(sum).toBeCloseTo(rawScore, 4);
      expect((await model.predict(person, 8)).rawScore).toBe(rawScore);
    }
  });

  it('says when a list is the fallback', async () => {
    const { model } = await saved();
    const codes = [];
    await model.recommend('nobody', { onFinding: ({ code }) => codes.push(code) });
    expect(codes).toEqual(['unknown-user']);
  });

  it('outlives its file, and replaces only a model', async () => {
    const { model, pathOf } = await saved();
    const list = await model.recommend(1);
    rmSync(pathOf('a.recmodel'));
    await model.save(pathOf('b.recmodel'));
    expect(await model.recommend(1)).toEqual(list);
    expect(await (await loadModel(pathToFileURL(pathOf('b.recmodel')))).recommend(1)).toEqual(list);

    writeFileSync(pathOf('notes.txt'), 'mine');
    await expect(model.save(pathOf('notes.txt'))).rejects.toMatchObject({
      code: 'needs-overwrite',
    });
    expect(readFileSync(pathOf('notes.txt'), 'utf8')).toBe('mine');
  });

  it('names the argument that is at fault', async () => {
    const { model, pathOf } = await saved();
    const faults = [
      [() => loadModel(pathOf('ratings.csv')), /ratings\.csv/],
      [() => loadModel(7), /^path/],
      [() => model.recommend(), /^user/],
      [() => model.recommend(2 ** 60), /^user/],
      [() => model.recommend({ histroy: [] }), /^person/],
      [() => model.recommend({ history: [null] }), /^person: history\.0/],
      [() => model.recommend(1, { count: 0 }), /^options: count/],
      [() => model.recommend(1, { cuont: 3 }), /cuont/],
      [() => model.recommend(1, { where: 'colour = red' }), /colour/],
      [() => model.similar('nothing'), /no item "nothing"/],
    ];
    for (const [call, message] of faults) {
      await expect(call()).rejects.toMatchObject({
        code: 'bad-input',
        message: expect.stringMatching(message),
      });
    }
  });
});

it.each(['als', 'ease', 'blend'])(
  'answers at once as it does in turn, with %s',
  async (algorithm) => {
    const rows = twoTastes().map(([user, item, rating]) => ({ user, item, rating }));
    const model = await train(rows, { algorithm, split: { method: 'none' } });
    const questions = Array.from(
      { length: 40 },
      (_, at) => () =>
        model.recommend(at % 2 ? at : { history: [1 + (at % 7), 20] }, {
          exclude: [at % 30],
          variety: (at % 3) / 4,
        }),
    );
    const atOnce = await Promise.all(questions.map((ask) => ask()));
    for (const [at, ask] of questions.entries()) expect(await ask()).toEqual(atOnce[at]);
    expect(new Set(atOnce.map((list) => itemsOf(list).join())).size).toBeGreaterThan(5);
  },
);

describeWithShared("a shop's stock", () => {
  it("is the model's own, or that of a newer catalogue", async () => {
    const model = await train(shared('inputs/logs/stock/orders.csv'), { algorithm: 'hybrid' });
    const inStock = async (options) =>
      itemsOf(await model.recommend(1, { where: 'in_stock = true', ...options })).sort();
    expect(await inStock()).toEqual(['106', '108', '110']);

    const catalogue = join(project().folder, 'today.csv');
    writeFileSync(catalogue, 'item_id,title,in_stock\n106,A,false\n107,B,true\n');
    expect(await inStock({ catalogue })).toEqual(['107']);
    writeFileSync(catalogue, 'item_id,title,in_stock\n106,A,true\n107,B,true\n109,C,false\n');
    expect(await inStock({ catalogue })).toEqual(['106', '107']);
  });
});
