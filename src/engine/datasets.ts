import { stat } from 'node:fs/promises';
import type { RatingTable } from '../core/dataset';
import { loadDataset, type LoadedDataset } from '../data/loadDataset';
import { sniffFile } from '../data/sniff';
import { UserError } from '../protocol/errors';
import type { DataSpec } from '../protocol/experiment';
import { EXPERIMENT_DEFAULTS } from '../protocol/experimentDefaults';
import type { Job } from '../protocol/job';
import { isUri } from '../protocol/locations';
import { setting } from '../protocol/mentions';
import { Cache } from '../core/cache';

const BUDGET_BYTES = 512e6;
/** What an id, with its title and its place in the lookup tables, takes on the heap. */
const BYTES_PER_ID = 200;

interface DataRequest {
  data: DataSpec;
  seed?: number;
  testFile?: string;
}

export function tableBytes({ ratings, userIds, itemIds }: RatingTable): number {
  return 8 * ratings.values.length + BYTES_PER_ID * (userIds.length + itemIds.length);
}

function datasetBytes(dataset: LoadedDataset): number {
  const { columns, times, traits } = dataset.events;
  const ownBytes = columns === dataset.ratings.columns ? 0 : 8 * columns.length;
  return tableBytes(dataset) + ownBytes + (times?.byteLength ?? 0) + (traits?.length ?? 0);
}

/** Changes whenever one of the files does. */
export async function stampOf(paths: string[]): Promise<string> {
  const stamp = (path: string): Promise<unknown> =>
    stat(path).then(
      ({ size, mtimeMs, ctimeMs }) => [size, mtimeMs, ctimeMs],
      () => null,
    );
  return JSON.stringify(await Promise.all(paths.map(stamp)));
}

/** A data set, with the state that its files were in when they were read. */
export type StampedDataset = LoadedDataset & { stamp: string };

const stampNow = ({ file, sources }: LoadedDataset): Promise<string> => stampOf([file, ...sources]);

export async function isCurrent(dataset: StampedDataset): Promise<boolean> {
  return dataset.stamp === (await stampNow(dataset));
}

/** Parses each data set once, and again only when one of its files has changed. */
export class Datasets {
  private readonly cache = new Cache<StampedDataset>(BUDGET_BYTES, datasetBytes);

  async load(
    { data, seed = EXPERIMENT_DEFAULTS.seed, testFile }: DataRequest,
    job: Job,
  ): Promise<StampedDataset> {
    if (isUri(data.file)) {
      throw new UserError(
        `${data.file} is not a file on this machine. Only Spark can read it: use ${setting('backend', 'spark')}.`,
      );
    }
    const settings = Object.entries(data).filter(([, value]) => value !== undefined);
    const key = JSON.stringify([
      settings.sort(),
      data.sample === undefined ? null : seed,
      testFile,
    ]);
    return this.cache.use(key, job, async (kept) => {
      if (kept && (await isCurrent(kept)) && !(await hasGainedCatalogue(kept, data, job)))
        return kept;
      this.cache.delete(key);
      const dataset = await loadDataset(data, { seed, testFile }, job);
      return { ...dataset, stamp: await stampNow(dataset) };
    });
  }

  clear(): void {
    this.cache.clear();
  }
}

/** Whether a catalogue has been put beside a file that was read without one. */
async function hasGainedCatalogue(
  dataset: LoadedDataset,
  data: DataSpec,
  job: Job,
): Promise<boolean> {
  if (dataset.reading.catalogue || data.items !== undefined) return false;
  const { catalogue } = await sniffFile(data, { signal: job.signal });
  return catalogue !== null && !dataset.sources.includes(catalogue.file);
}
