import { rowOf, type SparseMatrix } from '../../core/sparse';

export const FEATURE_COUNT = 3;

/**
 * What the pattern of ratings says about a row before their values are seen: 1, how many ratings
 * it has, and how many its partners have (both as logs). Popular items are rated higher, for
 * instance, and heavy raters are stricter.
 */
export function rowFeatures(entries: SparseMatrix, partnerCounts: Uint32Array): Float32Array {
  const partnerLogs = Float64Array.from(partnerCounts, Math.log1p);
  const features = new Float32Array(entries.rowCount * FEATURE_COUNT);
  for (let row = 0; row < entries.rowCount; row++) {
    const { columns } = rowOf(entries, row);
    const partners =
      columns.reduce((sum, column) => sum + partnerLogs[column], 0) / (columns.length || 1);
    features.set([1, Math.log1p(columns.length), partners], row * FEATURE_COUNT);
  }
  return features;
}
