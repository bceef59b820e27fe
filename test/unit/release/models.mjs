// What is asked of a model file: once by the release that wrote it, and again by every later build.
import { readFileSync } from 'node:fs';

export async function answersOf(api, path) {
  const model = { kind: 'file', path };
  const page = { model, count: 3, offset: 0, limit: 10 };
  const lists = async (request) => (await api.recommend({ ...page, ...request })).rows;
  const near = async (method, request) =>
    (await api[method]({ model, count: 3, ...request })).neighbours;
  const predict = async (userId, itemId) => {
    const { prediction, rawScore, predictsRatings } = await api.predict({ model, userId, itemId });
    return { prediction, rawScore, predictsRatings };
  };
  const { hasFactors } = await api.describeModel({ model });
  const visitor = { ratings: [{ itemId: '2', rating: 5 }] };
  return {
    itemsForUsers: await lists({ for: 'users', ids: ['ann', 'u3'] }),
    itemsWithSeen: await lists({ for: 'users', ids: ['ann'], includeSeen: true }),
    usersForItem: await lists({ for: 'items', ids: ['007'] }),
    itemsForVisitor: (await api.profile({ model, person: visitor, count: 3 })).recommendations,
    prediction: await predict('ann', '007'),
    predictionForStranger: await predict('nobody', '007'),
    similarItems: await near('similarItems', { itemId: '007' }),
    similarUsers: await near('similarUsers', { userId: 'ann' }),
    ...(hasFactors && { byFactors: await near('similarItems', { itemId: '007', by: 'factors' }) }),
  };
}

/** By the safetensors rules alone, as another program would read them. */
export function tensorNamesOf(path) {
  const bytes = readFileSync(path);
  const header = JSON.parse(bytes.toString('utf8', 8, 8 + Number(bytes.readBigUInt64LE())));
  return Object.keys(header).filter((name) => name !== '__metadata__');
}
