import { featureKey, featureUse, type FeatureReport } from '../../protocol/featureReport';
import { formatPercent } from '../../protocol/format';
import { table } from './layout';
import type { Look } from './look';

/** The columns under the names that --skip-features takes, those in use first. */
export function featuresView(look: Look, features: FeatureReport[]): string {
  const rows = features
    .filter(({ leftOut }) => leftOut !== 'id')
    .sort((a, b) => Number(a.leftOut !== null) - Number(b.leftOut !== null));
  return table(look, rows, [
    { heading: 'Feature', cell: featureKey },
    { heading: 'Kind', cell: ({ kind }) => kind ?? '' },
    { heading: 'Filled', numeric: true, cell: ({ filled }) => formatPercent(filled, 0) },
    {
      heading: 'Used',
      cell: (row) => `${row.leftOut ? 'no' : 'yes'}: ${featureUse(row).toLowerCase()}`,
    },
  ]);
}
