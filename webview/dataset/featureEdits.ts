// Which columns the tables of features show as ticked, and what a change to one does.
import type { DataSpec } from '../../src/protocol/experiment';
import { featureKey, type FeatureReport } from '../../src/protocol/featureReport';
import { namesFeature, switchOf } from '../../src/protocol/featureSwitches';
import { applyPatch } from '../../src/protocol/findings';

/** Not a column that could give nothing, such as one of links. */
export function canSwitch({ leftOut, leak }: FeatureReport): boolean {
  return leftOut === null || leftOut === 'switched-off' || leftOut === leak;
}

export function isOn(column: FeatureReport, draft: DataSpec): boolean {
  const choice = switchOf(column, draft);
  return canSwitch(column) && (choice === null ? column.leak === null : choice === 'on');
}

/** Names no more columns than it must, and leaves every other as it is. */
export function withSwitch(
  columns: FeatureReport[],
  draft: DataSpec,
  column: FeatureReport,
  on: boolean,
): DataSpec {
  // A bare name may mean a column of each table, of which the other keeps its switch.
  const without = (entries: string[] = []): string[] =>
    entries.flatMap((entry) =>
      namesFeature(entry, column)
        ? columns.filter((other) => other !== column && namesFeature(entry, other)).map(featureKey)
        : entry,
    );
  const lists = {
    skipFeatures: without(draft.skipFeatures),
    keepFeatures: without(draft.keepFeatures),
  };
  if (isOn(column, { ...draft, ...lists }) !== on)
    lists[on ? 'keepFeatures' : 'skipFeatures'].push(featureKey(column));
  const orNull = (entries: string[]): string[] | null => (entries.length > 0 ? entries : null);
  const data = {
    skipFeatures: orNull(lists.skipFeatures),
    keepFeatures: orNull(lists.keepFeatures),
  };
  return applyPatch({ data: draft }, { data }).data;
}
