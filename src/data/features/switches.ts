// Which columns the user has switched off, or back on.
import { UserError } from '../../protocol/errors';
import type { DataSpec } from '../../protocol/experiment';
import { featureKey, type FeatureReport } from '../../protocol/featureReport';
import { setting } from '../../protocol/mentions';
import { plainName } from '../columns/names';
import { quote, quoteAll } from '../findings/wording';

type Column = Pick<FeatureReport, 'table' | 'name'>;
type Switches = Pick<DataSpec, 'skipFeatures' | 'keepFeatures'>;

const ALL = 'all';

/** Null leaves it to the evidence. A column's own name counts for more than "all". */
export function switchOf(column: Column, spec: Switches): 'on' | 'off' | null {
  const { skipFeatures = [], keepFeatures = [] } = spec;
  if (skipFeatures.some((entry) => names(entry, column))) return 'off';
  if (keepFeatures.some((entry) => names(entry, column))) return 'on';
  return skipFeatures.includes(ALL) ? 'off' : null;
}

/** A misspelt name would leave in a column that the user believes to be out. */
export function refuseUnknownSwitches(columns: Column[], spec: DataSpec): void {
  for (const key of ['skipFeatures', 'keepFeatures'] as const) {
    const isIdle = (entry: string): boolean =>
      (key === 'skipFeatures' && entry === ALL) ||
      // Switching a whole table off must not make its columns' switches an error.
      (entry.startsWith('item.') && spec.items === 'none') ||
      (entry.startsWith('user.') && spec.users === 'none');
    const unknown = spec[key]?.find(
      (entry) => !isIdle(entry) && !columns.some((column) => names(entry, column)),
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

/** In any case or spelling. With no "item." or "user." before it, a name means both tables'. */
function names(entry: string, column: Column): boolean {
  const [, prefix = '', name = entry] = /^(item\.|user\.)(.*)$/is.exec(entry) ?? [];
  const isSame = name === column.name || (plainName(name) || name) === plainName(column.name);
  return entry === column.name || (isSame && featureKey(column).startsWith(prefix.toLowerCase()));
}
