import type { Prediction } from '../../protocol/inspection';
import { literal } from '../../protocol/mentions';
import type { OpenModel } from '../openModel';
import { fallbackBasis } from './person';

export function predict(open: OpenModel, userId: string, itemId: string): Prediction {
  const { model } = open;
  const { predictsRatings } = model;
  const [userIndex, itemIndex] = [open.userIndex(userId), open.itemIndex(itemId)];
  const [knowsUser, knowsItem] = [model.knowsUser(userIndex), model.knowsItem(itemIndex)];
  const rawScore = model.forUser(userIndex).score(itemIndex);
  const scored = { prediction: model.clipped(rawScore), rawScore, predictsRatings };
  if (knowsUser && knowsItem) return { ...scored, fallback: null };

  const unknown = [
    ...(knowsUser ? [] : [`user "${literal(userId)}"`]),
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
  return { ...scored, fallback: `${cause}: fell back to ${basis}.` };
}
