import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { featureKey } from '../../protocol/featureReport';
import { ALL_FEATURES, namesFeature, type FeatureName } from '../../protocol/featureSwitches';
import { setting } from '../../protocol/mentions';
import { quote, quoteAll } from '../findings/wording';

/** A misspelt name would leave in a column that the user believes to be out. */
export function refuseUnknownSwitches(columns: FeatureName[], spec: DataSpec): void {
  for (const key of ['skipFeatures', 'keepFeatures'] as const) {
    const isIdle = (entry: string): boolean =>
      (key === 'skipFeatures' && entry === ALL_FEATURES) ||
      // Switching a whole table off must not make its columns' switches an error.
      (entry.startsWith('item.') && spec.items === 'none') ||
      (entry.startsWith('user.') && spec.users === 'none');
    const unknown = spec[key]?.find(
      (entry) => !isIdle(entry) && !columns.some((column) => namesFeature(entry, column)),
    );
    if (unknown === undefined) continue;
    const choice =
      columns.length > 0
        ? `Choose from ${quoteAll(columns.map(featureKey))}.`
        : `Name a table with ${setting('data.items')} or ${setting('data.users')}.`;
    throw new UserError(
      `${setting(`data.${key}`)}: there is no column ${quote(unknown)}. ${choice}`,
    );
  }
}
