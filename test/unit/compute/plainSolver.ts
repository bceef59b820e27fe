// The slow, readable solver that the kernels are held to.
import { Matrix, solve } from 'ml-matrix';

/** One row's factors, and then its bias if there is one. `entries` are [column, value] pairs. */
export function solvePlainly(entries, vectors, otherBiases, problem) {
  const { regParam, penaltyPower, biasRegParam, implicit, alpha, nonnegative } = problem;
  const rank = vectors[0].length;
  const ys = new Matrix(vectors.map((y) => (otherBiases ? [...y, 1] : y)));
  const system = implicit ? ys.transpose().mmul(ys) : Matrix.zeros(ys.columns, ys.columns);
  const rightSide = Matrix.zeros(ys.columns, 1);
  if (entries.length === 0) return rightSide.to1DArray();

  for (const [column, value] of entries) {
    const y = Matrix.columnVector(ys.getRow(column));
    const weight = implicit ? alpha * Math.abs(value) : 1;
    const target = implicit ? (value > 0 ? 1 + weight : 0) : value - (otherBiases?.[column] ?? 0);
    system.add(y.mmul(y.transpose()).mul(weight));
    rightSide.add(y.mul(target));
  }
  const count = entries.filter(([, value]) => !implicit || value > 0).length;
  for (let i = 0; i < ys.columns; i++) {
    system.set(
      i,
      i,
      system.get(i, i) + (i < rank ? regParam * count ** penaltyPower : biasRegParam),
    );
  }
  return nonnegative
    ? descend(system.to2DArray(), rightSide.to1DArray(), rank)
    : solve(system, rightSide).to1DArray();
}

function descend(system, rightSide, bounded) {
  const x = rightSide.map(() => 0);
  for (let moved = 1; moved > 1e-9;) {
    moved = 0;
    for (let i = 0; i < x.length; i++) {
      let rest = rightSide[i];
      for (let j = 0; j < x.length; j++) if (j !== i) rest -= system[i][j] * x[j];
      const next = Math.max(rest / system[i][i], i < bounded ? 0 : -Infinity);
      moved += Math.abs(next - x[i]);
      x[i] = next;
    }
  }
  return x;
}
