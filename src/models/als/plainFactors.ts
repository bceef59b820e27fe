// Between ALS's tensors, which are in the ratings' own units, and bare factor matrices.
import type { PlainFactors, StoredModel, Tensors } from '../../core/storedModel';
import { factorTensors } from '../factors/factorScorer';
import type { Factors } from '../recommender';
import type { Scaling } from '../values';

/** Undoes the scaling in place, so that a prediction is offset + biases + dot product. */
export function alsTensors(fitted: Omit<Factors, 'offset'>, { offset, unit }: Scaling): Tensors {
  const multiply = (values: Float32Array | null, factor: number): void => {
    if (values && factor !== 1) for (let at = 0; at < values.length; at++) values[at] *= factor;
  };
  multiply(fitted.userFactors, Math.sqrt(unit));
  multiply(fitted.itemFactors, Math.sqrt(unit));
  multiply(fitted.userBias, unit);
  multiply(fitted.itemBias, unit);
  return { ...factorTensors({ ...fitted, offset }), unit: Float32Array.of(unit) };
}

/** The tensors of an `als` model without biases, from factors that were fitted to scaled ratings. */
export function fromPlainFactors(
  { rank, userFactors, itemFactors }: PlainFactors,
  scaling: Scaling = { offset: 0, unit: 1 },
): Tensors {
  const copies = { userFactors: userFactors.slice(), itemFactors: itemFactors.slice() };
  return alsTensors({ rank, ...copies, userBias: null, itemBias: null }, scaling);
}

/**
 * Factors whose dot product is the whole score. The offset and biases, if any, become two more:
 * (x, offset + userBias, 1) · (y, 1, itemBias). `factors` are a restored Model's.
 */
export function toPlainFactors(
  { userIds, itemIds }: Pick<StoredModel, 'userIds' | 'itemIds'>,
  { rank, offset, userFactors, itemFactors, userBias, itemBias }: Factors,
  kept: { users: Uint32Array; items: Uint32Array },
): PlainFactors {
  const width = offset !== 0 || userBias || itemBias ? rank + 2 : rank;
  const widen = (
    factors: Float32Array,
    rows: Uint32Array,
    extra: (row: number) => number[],
  ): Float32Array => {
    const result = new Float32Array(rows.length * width);
    rows.forEach((row, at) => {
      result.set(factors.subarray(row * rank, (row + 1) * rank), at * width);
      if (width > rank) result.set(extra(row), at * width + rank);
    });
    return result;
  };
  return {
    rank: width,
    userIds: Array.from(kept.users, (userIndex) => userIds[userIndex]),
    itemIds: Array.from(kept.items, (itemIndex) => itemIds[itemIndex]),
    userFactors: widen(userFactors, kept.users, (row) => [offset + (userBias?.[row] ?? 0), 1]),
    itemFactors: widen(itemFactors, kept.items, (row) => [1, itemBias?.[row] ?? 0]),
  };
}
