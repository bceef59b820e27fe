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
  return solveAbove(system, rightSide, nonnegative ? rank : 0);
}

/** Keeps the first `bounded` unknowns at zero or above, by Murty's rule: mend the first fault. */
function solveAbove(system, rightSide, bounded) {
  const isFree = rightSide.to1DArray().map((_, i) => i >= bounded);
  for (;;) {
    const free = [...isFree.keys()].filter((i) => isFree[i]);
    const x = isFree.map(() => 0);
    if (free.length > 0) {
      const solved = solve(system.selection(free, free), rightSide.selection(free, [0]));
      free.forEach((i, at) => (x[i] = solved.get(at, 0)));
    }
    const descent = Matrix.sub(rightSide, system.mmul(Matrix.columnVector(x))).to1DArray();
    const fault = x.findIndex(
      (value, i) => i < bounded && (isFree[i] ? value < 0 : descent[i] > 1e-12),
    );
    if (fault < 0) return x;
    isFree[fault] = !isFree[fault];
  }
}
