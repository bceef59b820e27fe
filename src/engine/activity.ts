import type { Method } from '../protocol/rpc';

/** Watches the calls to an API, to tell when it has nothing to do. */
export class Activity {
  private readonly running = new Set<Promise<unknown>>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly idleAfterMs: number,
    private readonly onIdle: () => void,
  ) {}

  watch(api: object): object {
    const methods = Object.entries(api) as [string, Method<unknown, unknown>][];
    return Object.fromEntries(
      methods.map(([name, method]): [string, Method<unknown, unknown>] => [
        name,
        (request, job) => this.track(method(request, job)),
      ]),
    );
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.running);
  }

  private async track(call: Promise<unknown>): Promise<unknown> {
    clearTimeout(this.timer);
    this.running.add(call);
    try {
      return await call;
    } finally {
      this.running.delete(call);
      if (this.running.size === 0) this.timer = setTimeout(this.onIdle, this.idleAfterMs).unref();
    }
  }
}
