import { throwIfCancelled, type Job } from '../protocol/job';

/** Keeps the most recently used values within a budget of bytes. The newest is always kept. */
export class Cache<Value> {
  /** Least recently used first. */
  private readonly entries = new Map<string, Value>();
  private readonly underway = new Map<string, Promise<unknown>>();

  constructor(
    private readonly budget: number,
    private readonly bytesOf: (value: Value) => number,
  ) {}

  /**
   * Hands `refresh` the kept value, if any, and keeps what it returns. Callers with the same key
   * take turns, so one's work serves the next, and one's cancellation does not fail the other.
   */
  async use(
    key: string,
    job: Job,
    refresh: (kept: Value | undefined) => Promise<Value>,
  ): Promise<Value> {
    for (let turn; (turn = this.underway.get(key));) await unlessCancelled(turn, job);
    const work = refresh(this.entries.get(key)).then((value) => this.set(key, value));
    const done = (): boolean => this.underway.delete(key);
    this.underway.set(key, work.then(done, done));
    return work;
  }

  set(key: string, value: Value): Value {
    this.entries.delete(key);
    this.entries.set(key, value);
    this.shrinkTo(this.budget);
    return value;
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  shrinkTo(budget: number): void {
    let total = [...this.entries.values()].reduce((sum, value) => sum + this.bytesOf(value), 0);
    for (const [key, value] of this.entries) {
      if (total <= budget || this.entries.size === 1) return;
      total -= this.bytesOf(value);
      this.entries.delete(key);
    }
  }

  clear(): void {
    this.entries.clear();
  }
}

async function unlessCancelled(work: Promise<unknown>, job: Job): Promise<void> {
  throwIfCancelled(job);
  await new Promise((resolve) => {
    job.signal?.addEventListener('abort', resolve, { once: true });
    void work.then(resolve);
  });
  throwIfCancelled(job);
}
