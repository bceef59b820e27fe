// Compiled, and never run. A line that expects an error shows that its type has not become `any`.
import { auto, compare, loadModel, train, type Recommendation } from 'recommender-lab';

export async function use(signal: AbortSignal): Promise<unknown[]> {
  const model = await loadModel('shop.recmodel');
  const list: Recommendation[] = await model.recommend(1, { count: 5, where: 'in_stock = true' });
  const trained = await train([{ user: 1, item: 'a' }], {
    algorithm: 'ease',
    params: { regParam: 100 },
    split: { method: 'time' },
    onProgress: ({ stage }) => stage.length,
    signal,
  });
  const { algorithm, params } = (await auto('orders.csv', { effort: 'quick' })).report;
  return [
    list,
    trained.report.metrics.ndcg,
    await train('orders.csv', { algorithm, params }),
    (await compare('orders.csv')).leaderboard[0].algorithm,
    (await model.similar('a'))[0].coRatings,
    (await model.predict({ history: ['a', { item: 'b', time: new Date() }] }, 'c')).prediction,
    (await model.explain({ basket: ['a'] }, 'b')).contributions[0].amount,
    // @ts-expect-error: a count is a number.
    await model.recommend(1, { count: '5' }),
    // @ts-expect-error: there is no such algorithm.
    await train('orders.csv', { algorithm: 'magic' }),
    // @ts-expect-error: there is no such parameter.
    await train('orders.csv', { params: { rnak: 3 } }),
  ];
}
