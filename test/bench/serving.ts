// One user at a time, through the built library, as a web handler would ask.
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { OpenModel } from '../../src/engine/openModel';
import { readModel } from '../../src/storage/modelFile';
import { generated, SHAPES } from './generate';
import { timed, writeFactors } from './ours';
import { CACHE, THREADS } from './setting';

const USERS_ASKED = 5000;

const library = () => createRequire(resolve('package.json'))('recommender-lab');

/** Implicit ALS on a shop with four items in five in stock, and what the peer needs to serve it. */
export async function stockedShop() {
  const files = generated('shop', CACHE);
  const [model, stock] = ['shop.recmodel', 'stock.csv'].map((name) => join(CACHE, name));
  if (!existsSync(model)) {
    // 7919 is prime, so stock has nothing to do with an item's genre or popularity.
    const rows = Array.from(
      { length: SHAPES.shop.items },
      (_, item) => `${item},Item ${item},${(item * 6007) % 7919 < 0.8 * 7919}\n`,
    );
    writeFileSync(stock, `movieId,title,in_stock\n${rows.join('')}`);
    const trained = await library().train(files.train, {
      data: { ratingCol: 'none', items: stock },
      split: { method: 'none' },
      threads: THREADS,
    });
    await trained.save(model);
  }
  const open = OpenModel.of('', await readModel(model));
  const factors = writeFactors({ model: open.model, names: open }, CACHE);
  return { ...files, model, stock, factors, rank: open.model.factors.rank, users: USERS_ASKED };
}

/** The first list, which prepares the model and the filter, is timed on neither side. */
export async function listsInStock(shop) {
  const model = await library().loadModel(shop.model);
  const listOf = (user) => model.recommend(user, { count: 10, where: 'in_stock = true' });
  await listOf(0);
  const answers = [];
  const { seconds } = await timed(async () => {
    for (let user = 0; user < shop.users; user++) answers.push(await listOf(user));
  });
  const lists = new Map(answers.map((list, user) => [user, list.map(({ item }) => Number(item))]));
  return { seconds, lists };
}
