// One user's least-squares problem against fixed item factors, in float64. It is the problem of
// compute/kernels/rowProblem.ts, solved here to fold in a new user and to explain a score.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { lazy } from '../../core/lazy';
import type { SparseRow } from '../../core/sparse';
import type { Factors } from '../recommender';
import type { Trace, UserVector } from './factorScorer';

export interface UserObjective {
  /** λ for a user with this many (positive) entries. */
  penalty(count: number): number;
  biasRegParam: number;
  nonnegative: boolean;
  /** For implicit feedback, w for a value; null for ratings. */
  confidence: ((value: number) => number) | null;
}

/** Keeps a system without regularisation solvable. */
const JITTER = 1e-9;
/** As in compute/kernels/rowProblem.ts: the least λ, as a share of the trace. */
const LEAST_PENALTY = 4e-6;
const NONNEGATIVE_SWEEPS = 2000;
/** ε / λ in `traceAverage`. With less, the shifts chase sampling noise, and blur the reasons. */
const SHIFT_DAMPING = 1 / 40;

export class UserProblem {
  private readonly itemGram = lazy(() => {
    const { rank, itemFactors } = this.model;
    const gram = new Float64Array(rank * rank);
    for (let at = 0; at < itemFactors.length; at += rank) {
      addOuterProduct(gram, rank, 1, itemFactors.subarray(at, at + rank));
    }
    return gram;
  });

  constructor(
    private readonly model: Factors,
    private readonly objective: UserObjective,
  ) {}

  /** The penalty draws the factors towards `mean`, or else towards zero. */
  foldIn(history: SparseRow, mean: number[] = []): UserVector {
    const { rank, userBias } = this.model;
    if (history.columns.length === 0) return { factors: new Float32Array(rank), bias: 0 };
    const size = rank + (userBias ? 1 : 0);
    const system = this.systemFor(history, size);
    const penalty = this.objective.penalty(history.columns.length);
    const rightSide = Array.from({ length: size }, (_, i) => penalty * (mean[i] ?? 0));
    history.columns.forEach((itemIndex, at) => {
      const target = this.targetOf(itemIndex, history.values[at]);
      this.vectorOf(itemIndex, size).forEach((y, i) => (rightSide[i] += target * y));
    });
    const solution = this.objective.nonnegative
      ? solveNonnegative(system, rightSide, rank)
      : solve(system, rightSide);
    return { factors: Float32Array.from(solution.slice(0, rank)), bias: solution[rank] ?? 0 };
  }

  /**
   * Since x = A⁻¹ Σ t_j y_j, rating j adds t_j · y_jᵀA⁻¹y to the score of the item y. Factors that
   * the nonnegative constraint holds at zero take no part.
   */
  trace(history: SparseRow, user: UserVector, itemIndex: number): Float64Array {
    const { rank } = this.model;
    const free = [...user.factors.keys()].filter(
      (i) => !this.objective.nonnegative || user.factors[i] > 0,
    );
    if (free.length === 0) return new Float64Array(history.columns.length);
    const item = this.vectorOf(itemIndex, rank);
    const direction = solve(
      this.systemFor(history, rank).selection(free, free),
      free.map((i) => item[i]),
    );
    return Float64Array.from(history.columns, (rated, at) => {
      const y = this.vectorOf(rated, rank);
      const likeness = free.reduce((sum, i, position) => sum + y[i] * direction[position], 0);
      return likeness * (this.targetOf(rated, history.values[at]) - user.bias);
    });
  }

  /**
   * As `trace`, for a user who was averaged over draws around the prior mean μ. Each draw had its
   * own item vectors and noise weights, so the average solves Ax = λμ + Yᵀ(t + δ) only for shifted
   * targets. The least shifts that close the gap are δ = Y(YᵀY + εI)⁻¹(Ax − λμ − Yᵀt).
   */
  traceAverage(history: SparseRow, user: UserVector, mean: number[], itemIndex: number): Trace {
    const { rank } = this.model;
    const { columns, values } = history;
    const penalty = this.objective.penalty(columns.length);
    const system = this.systemFor(history, rank);
    const vectors = Array.from(columns, (rated) => this.vectorOf(rated, rank));
    const targets = Array.from(
      columns,
      (rated, at) => this.targetOf(rated, values[at]) - user.bias,
    );

    const gap = mean.map((entry, i) => dot(system.getRow(i), user.factors) - penalty * entry);
    vectors.forEach((y, at) => y.forEach((entry, i) => (gap[i] -= targets[at] * entry)));
    const excess = Matrix.eye(rank, rank, (1 - SHIFT_DAMPING) * penalty);
    const pull = solve(Matrix.sub(system, excess), gap);
    const direction = solve(system, [...this.vectorOf(itemIndex, rank)]);
    return {
      terms: [
        { label: 'Usual for users who rate this way', amount: penalty * dot(mean, direction) },
      ],
      amounts: Float64Array.from(
        vectors,
        (y, at) => (targets[at] + dot(y, pull)) * dot(y, direction),
      ),
    };
  }

  /** An item's factors, and then a 1 if `size` leaves room for the user's bias. */
  private vectorOf(itemIndex: number, size: number): Float32Array {
    const { rank, itemFactors } = this.model;
    const vector = new Float32Array(size).fill(1);
    vector.set(itemFactors.subarray(itemIndex * rank, (itemIndex + 1) * rank));
    return vector;
  }

  private targetOf(itemIndex: number, value: number): number {
    const { confidence } = this.objective;
    if (confidence) return value > 0 ? 1 + confidence(value) : 0;
    return value - this.model.offset - (this.model.itemBias?.[itemIndex] ?? 0);
  }

  private systemFor({ columns, values }: SparseRow, size: number): Matrix {
    const { confidence, biasRegParam } = this.objective;
    const upper = confidence ? this.itemGram().slice() : new Float64Array(size * size);
    columns.forEach((itemIndex, at) => {
      addOuterProduct(upper, size, confidence?.(values[at]) ?? 1, this.vectorOf(itemIndex, size));
    });
    const { rank } = this.model;
    const unweighted = confidence ? this.itemGram() : upper;
    let trace = 0;
    for (let i = 0; i < rank; i++) trace += unweighted[i * size + i];
    const penalty = Math.max(
      this.objective.penalty(values.filter((value) => !confidence || value > 0).length),
      LEAST_PENALTY * trace,
    );
    const system = Matrix.zeros(size, size);
    return system.apply((i, j) => {
      const entry = upper[Math.min(i, j) * size + Math.max(i, j)];
      const ridge = (i < rank ? penalty : biasRegParam) + JITTER * (1 + entry);
      system.set(i, j, i === j ? entry + ridge : entry);
    });
  }
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addOuterProduct(upper: Float64Array, size: number, weight: number, y: Float32Array): void {
  for (let i = 0; i < size; i++) {
    const scaled = weight * y[i];
    for (let j = i; j < size; j++) upper[i * size + j] += scaled * y[j];
  }
}

function solve(system: Matrix, rightSide: number[]): number[] {
  const factor = new CholeskyDecomposition(system);
  if (!factor.isPositiveDefinite()) return rightSide.map(() => 0);
  return factor.solve(Matrix.columnVector(rightSide)).to1DArray();
}

/** Coordinate descent, with the first `bounded` unknowns kept at zero or above. */
function solveNonnegative(system: Matrix, rightSide: number[], bounded: number): number[] {
  const rows = system.to2DArray();
  const solution = rightSide.map(() => 0);
  for (let sweep = 0, moved = 1; sweep < NONNEGATIVE_SWEEPS && moved > 1e-9; sweep++) {
    moved = 0;
    rows.forEach((row, i) => {
      const descent = row.reduce((rest, entry, j) => rest - entry * solution[j], rightSide[i]);
      const next = Math.max(solution[i] + descent / row[i], i < bounded ? 0 : -Infinity);
      moved += Math.abs(next - solution[i]);
      solution[i] = next;
    });
  }
  return solution;
}
