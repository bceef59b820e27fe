import { Cache } from '../core/cache';
import type { Dataset } from '../core/dataset';
import { oncePer } from '../core/lazy';
import type { Tensors } from '../core/storedModel';
import { ALGORITHMS, type ModelDescription } from '../protocol/algorithms';
import type { Job } from '../protocol/job';

let datasets = 0;
const numberOf = oncePer<Dataset, number>(() => datasets++);

/** Spares a search the fits that it has made before. Parameters read after the fit need none. */
export class FitCache {
  private readonly cache: Cache<Tensors>;

  constructor(bytes: number) {
    this.cache = new Cache(bytes, (tensors) =>
      Object.values(tensors).reduce((sum, tensor) => sum + tensor.byteLength, 0),
    );
  }

  use(
    { algorithm, params }: ModelDescription,
    data: Dataset,
    job: Job,
    fit: () => Promise<Tensors>,
  ): Promise<Tensors> {
    const { parameters } = ALGORITHMS[algorithm];
    const fitted = Object.entries(params).filter(([name]) => !parameters[name]?.afterFit);
    const key = JSON.stringify([numberOf(data), algorithm, fitted]);
    return this.cache.use(key, job, async (kept) => kept ?? fit());
  }
}
