import type { Tensors } from '../../core/storedModel';
import { UNKNOWN, type Breakdown, type Factors, type Scorer, type ModelData } from '../recommender';
import { floatsOf } from '../tensors';
import { screenedList } from './screenedList';

/** One person's place in a factor model. */
export interface UserVector {
  factors: Float32Array;
  bias: number;
}

export function userVectorOf(
  { rank, userFactors, userBias }: Factors,
  userIndex: number,
): UserVector {
  const factors = userFactors.subarray(userIndex * rank, (userIndex + 1) * rank);
  return { factors, bias: userBias?.[userIndex] ?? 0 };
}

/** A dot product taken apart, where the ratings are not its only source. */
export type Trace = Pick<Breakdown, 'terms' | 'amounts'>;

/** `trace` says how much of the dot product comes from each of the person's ratings. */
export function factorScorer(
  model: Factors,
  user: UserVector,
  trace: (itemIndex: number) => Float64Array | Trace,
): Scorer {
  const { rank, offset, itemFactors, itemBias } = model;
  const { factors, bias } = user;

  function score(itemIndex: number): number {
    if (itemIndex === UNKNOWN) return offset + bias;
    const itemPart = itemBias ? itemBias[itemIndex] : 0;
    return offset + bias + itemPart + dotAt(factors, itemFactors, itemIndex * rank);
  }

  return {
    score,
    scoreAll(scores) {
      for (let itemIndex = 0; itemIndex < scores.length; itemIndex++)
        scores[itemIndex] = score(itemIndex);
    },
    top: screenedList(model, user, score),
    explain(itemIndex) {
      const terms = biasTerms(offset, model.userBias ? bias : 0, itemBias?.[itemIndex] ?? 0);
      const parts = trace(itemIndex);
      const amounts = 'amounts' in parts ? parts.amounts : parts;
      if ('terms' in parts) terms.push(...parts.terms);
      // An approximate solver, or sampling, misses the exact solution that `trace` takes apart.
      const traced = [...terms.map(({ amount }) => amount), ...amounts].reduce((a, b) => a + b, 0);
      terms.push({ label: 'Not traced to one rating', amount: score(itemIndex) - traced });
      return { terms, amounts, additive: true };
    },
  };
}

/** vector · matrix[at..]. Four sums at once, since each addition would wait for the one before. */
function dotAt(vector: Float32Array, matrix: Float32Array, at: number): number {
  const { length } = vector;
  let i = 0,
    a = 0,
    b = 0,
    c = 0,
    d = 0;
  for (; i + 4 <= length; i += 4, at += 4) {
    a += vector[i] * matrix[at];
    b += vector[i + 1] * matrix[at + 1];
    c += vector[i + 2] * matrix[at + 2];
    d += vector[i + 3] * matrix[at + 3];
  }
  for (; i < length; i++) a += vector[i] * matrix[at++];
  return a + b + c + d;
}

export function biasTerms(mean: number, userBias: number, itemBias: number): Breakdown['terms'] {
  return [
    { label: 'Baseline rating', amount: mean },
    { label: 'How high this user rates', amount: userBias },
    { label: 'How high this item is rated', amount: itemBias },
  ];
}

export function factorTensors({
  offset,
  userFactors,
  itemFactors,
  userBias,
  itemBias,
}: Factors): Tensors {
  const biases = userBias && itemBias && { userBias, itemBias };
  return { offset: Float32Array.of(offset), userFactors, itemFactors, ...biases };
}

export function factorsOf(
  tensors: Tensors,
  { ratings }: ModelData,
  { rank, biases }: { rank: number; biases: boolean },
): Factors {
  return {
    rank,
    offset: floatsOf(tensors, 'offset', 1)[0],
    userFactors: floatsOf(tensors, 'userFactors', ratings.rowCount * rank),
    itemFactors: floatsOf(tensors, 'itemFactors', ratings.columnCount * rank),
    userBias: biases ? floatsOf(tensors, 'userBias', ratings.rowCount) : null,
    itemBias: biases ? floatsOf(tensors, 'itemBias', ratings.columnCount) : null,
  };
}
