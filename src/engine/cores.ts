import { availableParallelism } from 'node:os';
import { ThreadPool } from '../compute/threadPool';
import type { Compute } from '../compute/workspace';
import type { Job } from '../protocol/job';

/** Holds the thread pool while it is in use. Its memory can only be given back by dropping it. */
export class Cores {
  private pool: ThreadPool | undefined;

  for(job: Job, threads = availableParallelism()): Compute {
    return { pool: (this.pool ??= new ThreadPool()), threads, job };
  }

  /** As `for`, with the threads starting at once, while the caller reads its data. */
  warmFor(job: Job, threads?: number): Compute {
    const compute = this.for(job, threads);
    compute.pool.start(compute.threads);
    return compute;
  }

  async release(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.close();
  }
}
