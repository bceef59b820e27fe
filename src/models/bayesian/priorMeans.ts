// What the chain's prior expects of a user's factors, before it sees which item got which rating.
// The prior is not saved, but the users that it produced are, so it is learned again from them: a
// regression on the prior's own features, and on the bias, which it ties to the factors.
import { inverse, Matrix } from 'ml-matrix';
import { columnLengths, rowLength, type SparseMatrix } from '../../core/sparse';
import { userVectorOf } from '../factors/factorScorer';
import type { Factors } from '../recommender';
import { FEATURE_COUNT, rowFeatures } from './rowFeatures';

/** Gives each known user's prior mean. `unit` is the ratings' spread. */
export function priorMeans(
  model: Factors,
  ratings: SparseMatrix,
  unit: number,
): (userIndex: number) => number[] {
  const patterns = rowFeatures(ratings, columnLengths(ratings));
  const featuresOf = (userIndex: number): number[] => [
    ...patterns.subarray(userIndex * FEATURE_COUNT, (userIndex + 1) * FEATURE_COUNT),
    userVectorOf(model, userIndex).bias / unit,
  ];

  // As in prior.ts, the slopes are (FᵀF + I)⁻¹FᵀX.
  const ff = Matrix.eye(FEATURE_COUNT + 1).to2DArray();
  const fx = ff.map(() => new Float64Array(model.rank));
  for (let userIndex = 0; userIndex < ratings.rowCount; userIndex++) {
    if (rowLength(ratings, userIndex) === 0) continue;
    const { factors } = userVectorOf(model, userIndex);
    featuresOf(userIndex).forEach((feature, i, features) => {
      for (let j = 0; j < features.length; j++) ff[i][j] += feature * features[j];
      for (let j = 0; j < factors.length; j++) fx[i][j] += feature * factors[j];
    });
  }
  const slopes = inverse(new Matrix(ff)).mmul(new Matrix(fx));
  return (userIndex) => Matrix.rowVector(featuresOf(userIndex)).mmul(slopes).to1DArray();
}
