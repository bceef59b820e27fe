import { padded } from '../../compute/workspace';
import { momentsOf } from '../../core/moments';
import type { Params } from '../../protocol/parameters';
import { factorRecommender } from '../factors/factorRecommender';
import { factorsOf } from '../factors/factorTaste';
import { ladderAround } from '../ladder';
import type { Algorithm, Cost, Ladder, Settings, Shape, TrainingData } from '../recommender';
import { floatsOf } from '../tensors';
import { logCount, scalingFor } from '../values';
import { fitAls } from './fitAls';
import { CONJUGATE_GRADIENT_STEPS, PENALTY_POWERS } from './schedule';

export const als = {
  fit: ({ ratings }, settings, context) => fitAls(ratings, settings, context),

  restore(tensors, data, settings) {
    const { rank, regParam, implicitPrefs, alpha, logCounts, nonnegative } = settings;
    const biases = !implicitPrefs && settings.biases;
    const factors = factorsOf(tensors, data, { rank, biases });
    const [unit] = floatsOf(tensors, 'unit', 1);
    const confidence = (value: number): number =>
      alpha * Math.abs(logCounts ? logCount(value) : value);
    return {
      ...factorRecommender(factors, data.ratings, {
        penalty: (count) => unit * regParam * count ** PENALTY_POWERS[settings.penalty],
        biasRegParam: settings.biasRegParam,
        nonnegative,
        confidence: implicitPrefs ? confidence : null,
      }),
      // A model imported from Spark has factors for users and items whose ratings it lacks.
      knowsUnrated: (side, index) =>
        factors[`${side}Factors`]
          .subarray(index * rank, (index + 1) * rank)
          .some((value) => value !== 0),
    };
  },

  cost,
  ladders,
} satisfies Algorithm;

function cost({ users, items, ratings }: Shape, settings: Settings): Cost {
  const { maxIter, solver, nonnegative, implicitPrefs } = settings;
  const rows = users + items;
  const width = padded(settings.rank);
  const bytes = 16 * ratings + 8 * rows * width;
  if (solver === 'cg') {
    const entries = 2 * ratings + rows * (implicitPrefs ? width : 12);
    return {
      bytes,
      operations: maxIter * entries * (2 * CONJUGATE_GRADIENT_STEPS + 1) * (width + 12) * 1.5,
    };
  }
  // Rows with fewer entries than factors are solved in their entries, unless feedback is implicit.
  const solving = (count: number): number => {
    const size = implicitPrefs ? width : Math.min(width, (2 * ratings) / count);
    return (ratings * size * width) / 2 + count * (size ** 3 / 5 + 400 * (size + width / 8));
  };
  return {
    bytes,
    operations: maxIter * (solving(users) + solving(items)) * (nonnegative ? 4 : 1.5),
  };
}

/** The confidence of an average entry that searches start from. */
const TYPICAL_CONFIDENCE = 6;

function ladders({ ratings }: TrainingData, params: Params): Ladder[] {
  const { values, rowCount } = ratings;
  const perUser = Math.max(1, values.length / rowCount);
  const growth = perUser ** PENALTY_POWERS[params.penalty ?? 'sqrt'];
  if (!params.implicitPrefs) {
    // For standardised ratings, 1.4·√n suits most data. Other scalings and growths are matched to it.
    const moments = momentsOf(values);
    const spread = moments.stddev / scalingFor(params.scaling ?? 'z-score', moments).unit || 1;
    return [
      ladderAround('regParam', (Math.SQRT2 * spread * Math.sqrt(perUser)) / growth, Math.SQRT2),
    ];
  }
  let total = 0;
  for (const value of values) total += Math.abs(params.logCounts ? logCount(value) : value);
  const typicalValue = total / values.length || 1;
  const confidence = params.alpha === undefined ? TYPICAL_CONFIDENCE : params.alpha * typicalValue;
  return [
    ladderAround('regParam', (1.2 * (1 + confidence) * Math.sqrt(perUser)) / growth, 1.6),
    ladderAround('alpha', TYPICAL_CONFIDENCE / typicalValue, 1.6),
  ];
}
