import { rangesFor } from '../../models/ranges';
import type { Prediction, PredictRequest } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { literal } from '../../protocol/mentions';
import type { OpenModel } from '../openModel';
import { freshUsers, servedAs, type Served } from '../serving/fresh';
import { fallbackBasis, personOf } from './person';

export async function predict(
  open: OpenModel,
  request: PredictRequest,
  job: Job,
): Promise<Prediction> {
  const { itemId } = request;
  if ('person' in request) {
    const { person } = request;
    const served = await personOf(open, person, job);
    return predictorFor(open, served, 'userId' in person ? person.userId : null)(itemId);
  }
  const { userId, history } = request;
  const fresh = history && (await freshUsers(open, history, job));
  return predictorFor(open, servedAs(open, userId, fresh), userId)(itemId);
}

/** One person's predictions, by item id. `userId` is null for someone who has only a history. */
export function predictorFor(
  open: OpenModel,
  { model, user }: Served,
  userId: string | null,
): (itemId: string) => Prediction {
  const { predictsRatings } = model;
  const knowsUser = model.knowsUser(user);
  const scorer = model.forUser(user);
  const rangeOf = rangesFor(model, user);
  return (itemId) => {
    const itemIndex = open.itemIndex(itemId);
    const knowsItem = model.knowsItem(itemIndex);
    const rawScore = scorer.score(itemIndex);
    const prediction = model.clipped(rawScore);
    const range = rangeOf && { range: rangeOf(itemIndex, prediction) };
    const answer = { prediction, rawScore, predictsRatings, ...range };
    if (knowsUser && knowsItem) return { ...answer, fallback: null };

    const unknown = [
      ...(knowsUser ? [] : [userId === null ? 'user' : `user "${literal(userId)}"`]),
      ...(knowsItem ? [] : [`item "${literal(itemId)}"`]),
    ];
    const cause = `Unknown ${unknown.join(' and ')}`;
    if (!model.fallsBack) {
      const fallback = `${cause}: coldStartStrategy ${model.description.params.coldStartStrategy} gives no prediction.`;
      return { prediction: null, rawScore: null, predictsRatings, fallback };
    }
    const basis =
      unknown.length === 2 && predictsRatings
        ? 'the mean rating'
        : fallbackBasis(open, knowsUser ? 'item' : 'user');
    return { ...answer, fallback: `${cause}: fell back to ${basis}.` };
  };
}
