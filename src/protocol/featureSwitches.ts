// Which columns the user has switched off, or back on.
import type { DataSpec } from './experiment';
import { featureKey, type FeatureReport } from './featureReport';

export type FeatureName = Pick<FeatureReport, 'table' | 'name'>;

export const ALL_FEATURES = 'all';

/** Null leaves it to the evidence. A column's own name counts for more than "all". */
export function switchOf(
  column: FeatureName,
  { skipFeatures = [], keepFeatures = [] }: Pick<DataSpec, 'skipFeatures' | 'keepFeatures'>,
): 'on' | 'off' | null {
  if (skipFeatures.some((entry) => namesFeature(entry, column))) return 'off';
  if (keepFeatures.some((entry) => namesFeature(entry, column))) return 'on';
  return skipFeatures.includes(ALL_FEATURES) ? 'off' : null;
}

/** With no "item." or "user." before it, a name means that column of both tables. */
export function namesFeature(entry: string, column: FeatureName): boolean {
  const isBare = entry === column.name || !/^(item|user)\./i.test(entry);
  return loosely(entry) === loosely(isBare ? column.name : featureKey(column));
}

/** In any case, and whatever parts its words. */
function loosely(name: string): string {
  return name.toLowerCase().replace(/[\s_,-]/g, '');
}
