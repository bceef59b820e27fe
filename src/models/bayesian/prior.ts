// The learned prior of one side's rows x = (factors, bias):  x ~ N(Bᵀf, Λ⁻¹), for known features f
// of the row. B and Λ are drawn from their matrix-normal-Wishart posterior in every sweep. Unless
// the entries of x may be correlated, Λ is diagonal, which lets a factor that is not needed fade.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Random } from '../../core/random';

export interface Prior {
  /** Λ */
  precision: Matrix;
  /** BΛ: a row for each feature. */
  targets: Matrix;
}

/** Sums over the `count` rows that have ratings. */
interface RowSums {
  count: number;
  xx: Matrix;
  fx: Matrix;
  ff: Matrix;
}

/** The variances that the hyperprior expects, for standardised ratings. */
function expectedVariances(rank: number): number[] {
  return [...new Array<number>(rank).fill(0.1), 0.15];
}

export function firstPrior(rank: number, featureCount: number): Prior {
  const precision = Matrix.diag(expectedVariances(rank).map((variance) => 1 / variance));
  return { precision, targets: Matrix.zeros(featureCount, rank + 1) };
}

export function drawPrior(
  { count, xx, fx, ff }: RowSums,
  correlated: boolean,
  random: Random,
): Prior {
  const size = xx.rows;
  const featureCovariance = inverse(Matrix.add(ff, Matrix.eye(ff.rows)));
  const slopes = featureCovariance.mmul(fx);
  const strength = size + 2;
  const scatter = Matrix.sub(xx, fx.transpose().mmul(slopes)).add(
    Matrix.diag(expectedVariances(size - 1)).mul(strength),
  );
  if (!correlated) scatter.mul(Matrix.eye(size));

  // Bartlett: with scatter = LLᵀ, Λ = RRᵀ for R = L⁻ᵀA, where A is lower triangular and random.
  const bartlett = Matrix.zeros(size, size);
  for (let i = 0; i < size; i++) {
    const below = correlated ? i : 0;
    bartlett.set(i, i, Math.sqrt(2 * random.gamma((strength + count - below) / 2)));
    for (let j = 0; j < below; j++) bartlett.set(i, j, random.normal());
  }
  const root = inverse(lowerRoot(scatter)).transpose().mmul(bartlett);
  const precision = root.mmul(root.transpose());

  // B = slopes + C·Z·R⁻¹ for CCᵀ = featureCovariance, and so BΛ = slopes·Λ + C·Z·Rᵀ.
  const noise = Matrix.rand(ff.rows, size, { random: () => random.normal() });
  const targets = slopes
    .mmul(precision)
    .add(lowerRoot(featureCovariance).mmul(noise).mmul(root.transpose()));
  return { precision, targets };
}

function lowerRoot(matrix: Matrix): Matrix {
  const symmetric = Matrix.add(matrix, matrix.transpose()).div(2);
  return new CholeskyDecomposition(symmetric).lowerTriangularMatrix;
}
