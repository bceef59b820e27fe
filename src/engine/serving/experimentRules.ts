import type { SourceDataset } from '../../core/dataset';
import { lazy } from '../../core/lazy';
import type { Experiment } from '../../protocol/experiment';
import type { Job } from '../../protocol/job';
import { noRules, saysAnything, withoutFiles, withRules, type ResolvedRules } from './resolveRules';

/**
 * An experiment's rules on its data. The experiment comes back with the ids of its allow and block
 * lists in place of their files, so that a model which keeps it needs no other file.
 */
export async function experimentRules(
  experiment: Experiment,
  { itemIds, catalogue, reading }: SourceDataset,
  job: Job,
): Promise<{ experiment: Experiment; rules?: ResolvedRules }> {
  if (!experiment.rules || !saysAnything(experiment.rules)) return { experiment };
  const indices = lazy(() => new Map(itemIds.map((itemId, index) => [itemId, index])));
  const indexOf = (itemId: string): number => indices().get(itemId) ?? -1;
  const items = { itemIds, catalogue, idColumn: reading.itemCol, indexOf };
  const { rules, findings } = await withoutFiles(experiment.rules, items, job);
  return {
    experiment: { ...experiment, rules },
    rules: withRules({ ...noRules(items), findings }, rules, items),
  };
}
