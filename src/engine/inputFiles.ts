// The files that a request rests on, which its output must not replace.
import { sniffFile } from '../data/sniff';
import type { ExperimentInput } from '../protocol/experiment';
import type { ModelRef } from '../protocol/inspection';
import type { OpenModel } from './openModel';

export async function inputsOfExperiment(experiment: ExperimentInput): Promise<string[]> {
  // A catalogue that is not named may be found. Data that cannot be read is reported elsewhere.
  const found = await sniffFile(experiment.data, {}).catch(() => null);
  return filesOf(experiment, found?.catalogue?.file);
}

export function inputsOfModel(ref: ModelRef, { stored }: OpenModel): string[] {
  const data = filesOf(stored.experiment, stored.report?.data.reading.catalogue?.file);
  return ref.kind === 'file' ? [ref.path, ...data] : data;
}

function filesOf(experiment: ExperimentInput | null, catalogue: string | undefined): string[] {
  const { data, split } = experiment ?? {};
  const items = data?.items === 'none' ? undefined : data?.items;
  return [data?.file, items, split?.testFile, catalogue].filter((path) => path !== undefined);
}
