// The trivial models that any other must beat. Each is a factor model of rank 0.
import { momentsOf } from '../../core/moments';
import { rowLength, type SparseMatrix } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { factorsOf, factorScorer, factorTensors } from '../factors/factorScorer';
import type { Algorithm, Cost, Factors, Recommender, Shape, Scorer } from '../recommender';
import { formOfFactors } from '../scoreBlock';
import { floatsOf } from '../tensors';
import { biasFor, fitBiases, fitBiasesGradually, type Biases } from './biases';

const NONE = new Float32Array(0);
const POPULARITY = 'Users who have this item';
const NO_FACTORS = {
  rank: 0,
  userFactors: NONE,
  itemFactors: NONE,
  userBias: null,
  itemBias: null,
};

export const countingCost = ({ ratings, users, items }: Shape): Cost => ({
  operations: 200 * ratings,
  bytes: 16 * (users + items),
});

function flatScorer(factors: Factors, bias: number, historyLength: number): Scorer {
  return factorScorer(factors, { factors: NONE, bias }, () => new Float64Array(historyLength));
}

export const mean: Algorithm<ParamsOf<'mean'>> = {
  fit: ({ ratings }) =>
    Promise.resolve({ offset: Float32Array.of(momentsOf(ratings.values).mean) }),
  restore(tensors, { ratings }) {
    const factors = { ...NO_FACTORS, offset: floatsOf(tensors, 'offset', 1)[0] };
    return {
      factors,
      forUser: (userIndex) => flatScorer(factors, 0, rowLength(ratings, userIndex)),
      forHistory: ({ columns }) => flatScorer(factors, 0, columns.length),
    };
  },
  cost: countingCost,
};

export const bias: Algorithm<ParamsOf<'bias'>> = {
  fit: async ({ ratings }, { biasRegParam }, { job }) =>
    factorTensors(biasFactors(await fitBiasesGradually(ratings, biasRegParam, job))),
  restore: (tensors, data, { biasRegParam }) =>
    biasRecommender(
      factorsOf(tensors, data, { rank: 0, biases: true }),
      data.ratings,
      biasRegParam,
    ),
  cost: countingCost,
};

export const popular: Algorithm<ParamsOf<'popular'>> = {
  fit: ({ ratings }, { implicitPrefs }) =>
    Promise.resolve({ popularity: popularityOf(ratings, implicitPrefs) }),
  restore: (tensors, { ratings }) =>
    sameForEveryone(floatsOf(tensors, 'popularity', ratings.columnCount), ratings, POPULARITY),
  cost: countingCost,
};

/** What stands in when a model knows nothing of a user or item: biases, or else popularity. */
export function fallbackRecommender(ratings: SparseMatrix, predictsRatings: boolean): Recommender {
  return predictsRatings
    ? biasRecommender(biasFactors(fitBiases(ratings)), ratings)
    : sameForEveryone(popularityOf(ratings, true), ratings, POPULARITY);
}

function biasFactors({ mean: offset, ...biases }: Biases): Factors {
  return { ...NO_FACTORS, offset, ...biases };
}

function biasRecommender(factors: Factors, ratings: SparseMatrix, damping?: number): Recommender {
  const itemSide = { mean: factors.offset, itemBias: factors.itemBias ?? NONE };
  return {
    factors,
    forUser: (userIndex) =>
      flatScorer(factors, factors.userBias?.[userIndex] ?? 0, rowLength(ratings, userIndex)),
    forHistory: (history) =>
      flatScorer(factors, biasFor(history, itemSide, damping), history.columns.length),
  };
}

/** Each item's number of users. In implicit feedback, only a positive value shows interest. */
function popularityOf(
  { columns, values, columnCount }: SparseMatrix,
  implicit: boolean,
): Float32Array {
  const counts = new Float32Array(columnCount);
  for (let at = 0; at < columns.length; at++)
    if (!implicit || values[at] > 0) counts[columns[at]]++;
  return counts;
}

/** `label` says what the items' scores are. */
export function sameForEveryone(
  scores: Float32Array,
  ratings: SparseMatrix,
  label: string,
): Recommender {
  const factors = { ...NO_FACTORS, offset: 0, itemBias: scores };
  const scorer = (historyLength: number): Scorer => ({
    ...flatScorer(factors, 0, historyLength),
    explain: (itemIndex) => ({
      terms: [{ label, amount: scores[itemIndex] }],
      amounts: new Float64Array(historyLength),
      additive: true,
    }),
  });
  return {
    factors,
    forUser: (userIndex) => scorer(rowLength(ratings, userIndex)),
    forHistory: ({ columns }) => scorer(columns.length),
    blocksOf: () => ({ linearForm: () => formOfFactors(factors, scores.length) }),
  };
}
