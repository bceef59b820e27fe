import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { DIST_FOLDER } from '../core/distFolder';
import { lazy } from '../core/lazy';
import { throwIfCancelled, type Job } from '../protocol/job';
import { Heap } from './heap';
import type { Assignment, WorkerSetup } from './kernelInputs';

/** Worker threads around one heap. Kernels run one at a time, so concurrent jobs take turns. */
export class ThreadPool {
  private readonly ownHeap = lazy(() => new Heap());
  private readonly nextTask = new Int32Array(new SharedArrayBuffer(4));
  private readonly workers: Worker[] = [];
  private lastRun: Promise<unknown> = Promise.resolve();

  /** Made on first use, since it reserves gigabytes of addresses, and one list needs no kernel. */
  get heap(): Heap {
    return this.ownHeap();
  }

  /** Calling this early hides the threads' start-up behind other work. */
  start(threadCount: number): Worker[] {
    const workerData: WorkerSetup = { memory: this.heap.memory, nextTask: this.nextTask };
    while (this.workers.length < threadCount) {
      const worker = new Worker(join(DIST_FOLDER, 'worker.js'), { workerData, execArgv: [] });
      // The run that waits for this worker reports the error; a later one starts a new worker.
      worker.on('error', () => this.workers.splice(this.workers.indexOf(worker), 1));
      worker.unref();
      this.workers.push(worker);
    }
    return this.workers.slice(0, threadCount);
  }

  /** One assignment a thread; they differ only in their scratch memory. */
  run(assignments: Assignment[], job: Job): Promise<void> {
    const run = this.lastRun.then(() => this.runNow(assignments, job));
    this.lastRun = run.catch(() => undefined);
    return run;
  }

  async close(): Promise<void> {
    await this.lastRun;
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private async runNow(assignments: Assignment[], job: Job): Promise<void> {
    throwIfCancelled(job);
    const takeAllTasks = (): number => Atomics.store(this.nextTask, 0, assignments[0].taskCount);
    Atomics.store(this.nextTask, 0, 0);
    job.signal?.addEventListener('abort', takeAllTasks);
    // Settled, not all: the memory must not be reused while any worker still writes to it.
    const outcomes = await Promise.allSettled(
      this.start(assignments.length).map((worker, thread) => {
        worker.postMessage(assignments[thread]);
        return once(worker, 'message');
      }),
    );
    job.signal?.removeEventListener('abort', takeAllTasks);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    throwIfCancelled(job);
  }
}
