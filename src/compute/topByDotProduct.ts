import { yieldIfDue } from '../core/yielding';
import type { SparseMatrix } from '../core/sparse';
import { panelIndex } from './panel';
import { padded, withWorkspace, type Compute, type Workspace } from './workspace';

/** Lists of equal `length`, one after another, best first. A short one is filled up with -1. */
export interface TopLists {
  length: number;
  indices: Int32Array;
  scores: Float32Array;
}

/** Numbered vectors, each written out on demand. */
export interface Vectors {
  indices: Uint32Array;
  write(index: number, target: Float32Array): void;
}

interface DotProductSearch {
  rank: number;
  queries: Vectors;
  candidates: Vectors;
  length: number;
  /** Row q holds the candidates that query q must not get. */
  excluded: SparseMatrix | null;
}

/** Queries are copied into the kernels' memory this many at a time. */
const BATCH = 16_384;

export function topByDotProduct(compute: Compute, search: DotProductSearch): Promise<TopLists> {
  const { rank, queries, length, excluded } = search;
  return withWorkspace(compute, async (workspace) => {
    const total = queries.indices.length;
    const batch = Math.min(BATCH, total);
    const inputs = {
      ...(await packByNorm(workspace, rank, search.candidates)),
      rank,
      factors: workspace.floats(batch * rank),
      rows: workspace.indices(batch),
      offsets: excluded && workspace.copyOf(excluded.offsets),
      columns: excluded && workspace.copyOf(excluded.columns),
      listLength: length,
      listIndices: workspace.integers(batch * length),
      listScores: workspace.floats(batch * length),
    };
    const lists = {
      length,
      indices: new Int32Array(total * length),
      scores: new Float32Array(total * length),
    };
    for (let first = 0; first < total; first += batch) {
      const rows = queries.indices.subarray(first, first + batch);
      inputs.rows.set(rows);
      rows.forEach((row, at) => queries.write(row, inputs.factors.subarray(at * rank)));
      const rowCount = rows.length;
      await workspace.run(
        'topByDotProduct',
        Math.ceil(rowCount / 4),
        { ...inputs, rowCount },
        4 * rank + 64,
      );
      lists.indices.set(inputs.listIndices.subarray(0, rowCount * length), first * length);
      lists.scores.set(inputs.listScores.subarray(0, rowCount * length), first * length);
    }
    return lists;
  });
}

interface PackedCandidates {
  rightPanel: Float32Array;
  candidates: Uint32Array;
  norms: Float32Array;
  columnCount: number;
}

async function packByNorm(
  workspace: Workspace,
  rank: number,
  vectors: Vectors,
): Promise<PackedCandidates> {
  const vector = new Float32Array(rank);
  const unsortedNorms = Float32Array.from(vectors.indices, (index) => {
    vectors.write(index, vector);
    let squares = 0;
    for (let i = 0; i < rank; i++) squares += vector[i] * vector[i];
    return Math.sqrt(squares);
  });
  await yieldIfDue(workspace.compute.job);
  const order = vectors.indices
    .map((_, at) => at)
    .sort((a, b) => unsortedNorms[b] - unsortedNorms[a]);
  await yieldIfDue(workspace.compute.job);

  const columnCount = order.length;
  const rightPanel = workspace.floats(padded(columnCount) * rank);
  const candidates = workspace.indices(columnCount);
  const norms = workspace.floats(columnCount);
  order.forEach((source, column) => {
    candidates[column] = vectors.indices[source];
    norms[column] = unsortedNorms[source];
    vectors.write(candidates[column], vector);
    for (let i = 0; i < rank; i++) rightPanel[panelIndex(rank, i, column)] = vector[i];
  });
  return { rightPanel, candidates, norms, columnCount };
}
