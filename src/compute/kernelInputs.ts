// What each kernel reads. An array must lie in the kernels' memory (see Workspace); null is "none".
import type { SparseMatrix } from '../core/sparse';

type Entries = Pick<SparseMatrix, 'offsets' | 'columns' | 'values'>;

/** The side being solved and the side held fixed. Rows of factors are `stride` apart. */
interface Sides extends Entries {
  rank: number;
  stride: number;
  factors: Float32Array;
  otherFactors: Float32Array;
  biases: Float32Array | null;
  otherBiases: Float32Array | null;
  /** Every row's system starts from this: YᵀY for implicit feedback, or the prior precision. */
  baseMatrix: Float32Array | null;
  implicit: boolean;
}

interface RowProblem extends Sides {
  regParam: number;
  /** 0, ½ or 1. */
  penaltyPower: number;
  biasRegParam: number;
  alpha: number;
  nonnegative: boolean;
}

interface RowSearch extends RowProblem {
  steps: number;
  relaxation: number;
}

interface Lists {
  listLength: number;
  listIndices: Int32Array;
  listScores: Float32Array;
}

interface Panels {
  rank: number;
  leftPanel: Float32Array;
  rightPanel: Float32Array;
  output: Float32Array;
}

export interface KernelInputs {
  solveShortRows: RowSearch & { longestShortRow: number };
  solveLongRows: RowSearch & {
    rows: Uint32Array;
    rowCount: number;
    partCount: number;
    columnCount: number;
    tileLength: number;
  };
  solveExactly: RowProblem;
  sampleRows: Sides & {
    rowWeights: Float32Array;
    columnWeights: Float32Array;
    featureCount: number;
    rowFeatures: Float32Array;
    /** Λ times the prior mean's slope, for each feature. */
    priorTargets: Float32Array;
    normals: Float32Array;
    seed: number;
    noiseShape: number;
    noiseRate: number;
    /** Each row's conditional mean is added to this. */
    meanSums: Float32Array | null;
    /** Receives each row's draw, features and weight. */
    output: Float32Array;
  };
  partialGrams: {
    factors: Float32Array;
    rowCount: number;
    stride: number;
    partCount: number;
    output: Float32Array;
  };
  multiplyPanel: Panels;
  subtractPanelProduct: Panels & { stride: number };
  topByDotProduct: Lists & {
    rank: number;
    /** The queries, unpadded. */
    factors: Float32Array;
    rowCount: number;
    rightPanel: Float32Array;
    columnCount: number;
    /** The index and norm of each candidate in the panel. */
    candidates: Uint32Array;
    norms: Float32Array;
    /** Query q never gets the columns of row `rows[q]`. */
    rows: Uint32Array;
    offsets: Uint32Array | null;
    columns: Uint32Array | null;
  };
  topByCosine: Lists &
    Entries & {
      /** The transpose. */
      otherOffsets: Uint32Array;
      otherColumns: Uint32Array;
      otherValues: Float32Array;
      rowCount: number;
      firstRow: number;
      norms: Float32Array | null;
      shrinkage: number;
    };
  multiplyAddPeak: { steps: number };
}

export type KernelName = keyof KernelInputs;

/** What the pool sends every worker. */
export interface Assignment {
  kernel: KernelName;
  taskCount: number;
  threadCount: number;
  /** Numbers and addresses, by the name of the kernels' global. */
  inputs: Record<string, number>;
}

export interface WorkerSetup {
  memory: WebAssembly.Memory;
  /** One number: the next task that nobody has taken. */
  nextTask: Int32Array;
}
