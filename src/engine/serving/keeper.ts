import { Cache } from '../../core/cache';
import { oncePer } from '../../core/lazy';
import type { Job } from '../../protocol/job';
import { stampOf } from '../datasets';
import type { OpenModel } from '../openModel';

type Keeper<Value> = (
  open: OpenModel,
  key: unknown,
  files: string[],
  job: Job,
  make: () => Promise<Value>,
) => Promise<Value>;

/** Keeps the last few values that were made for each model, until one of their files changes. */
export function keeper<Value>(most: number): Keeper<Value> {
  const cacheOf = oncePer<OpenModel, Cache<{ stamp: string; value: Value }>>(
    () => new Cache(most, () => 1),
  );
  return async (open, key, files, job, make) => {
    const stamp = await stampOf(files);
    const { value } = await cacheOf(open).use(JSON.stringify(key), job, async (kept) =>
      kept?.stamp === stamp ? kept : { stamp, value: await make() },
    );
    return value;
  };
}
