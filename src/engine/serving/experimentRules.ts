import type { SourceDataset } from '../../core/dataset';
import { indexerOf } from '../../core/idIndex';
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
  const items = { itemIds, catalogue, idColumn: reading.itemCol, indexOf: indexerOf(itemIds) };
  const { rules, findings } = await withoutFiles(experiment.rules, items, job);
  return {
    experiment: { ...experiment, rules },
    rules: withRules({ ...noRules(items), findings }, rules, items),
  };
}
