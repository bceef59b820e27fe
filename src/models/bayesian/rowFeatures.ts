import { rowOf, type SparseMatrix } from '../../core/sparse';

export const FEATURE_COUNT = 3;

/**
 * What the pattern of ratings says about a row before their values are seen: 1, how many ratings
 * it has, and how many its partners have (both as logs). Popular items are rated higher, for
 * instance, and heavy raters are stricter.
 */
export function featuresOfRow(partners: Uint32Array, partnerLogs: Float64Array): number[] {
  const logs = partners.reduce((sum, partner) => sum + partnerLogs[partner], 0);
  return [1, Math.log1p(partners.length), logs / (partners.length || 1)];
}

export function rowFeatures(entries: SparseMatrix, partnerCounts: Uint32Array): Float32Array {
  const partnerLogs = Float64Array.from(partnerCounts, Math.log1p);
  const features = new Float32Array(entries.rowCount * FEATURE_COUNT);
  for (let row = 0; row < entries.rowCount; row++)
    features.set(featuresOfRow(rowOf(entries, row).columns, partnerLogs), row * FEATURE_COUNT);
  return features;
}
