import { createBirpc } from 'birpc';
import { messageOf, UserError, type ErrorCode, type ErrorDetails } from './errors';
import { throwIfCancelled, type Job, type Progress } from './job';

/** A call that looks the same on both sides of a link. */
export type Method<Request, Result> = (request: Request, job?: Job) => Promise<Result>;

/** How messages travel: a child process's IPC pipe, or a webview's `postMessage`. */
interface Channel {
  post(message: unknown): void;
  listen(receive: (message: unknown) => void): void;
}

export interface Connection<Remote> {
  remote: Remote;
  /** Rejects the calls that still wait for the peer, and cancels those running on its behalf. */
  close(reason: UserError): void;
}

interface Failure {
  message: string;
  code?: ErrorCode;
  details?: ErrorDetails;
  stack?: string;
}

type Outcome = { value: unknown } | { failure: Failure };

interface Wire {
  call(callId: number, method: string, request: unknown): Promise<Outcome>;
  cancel(callId: number): void;
  progress(callId: number, progress: Progress): void;
}

/** Serves `local` to the peer and returns the peer's methods, with progress and cancellation. */
export function connect<Remote extends object>(
  channel: Channel,
  local: object,
): Connection<Remote> {
  const serving = new Map<number, AbortController>();
  const waiting = new Map<number, { job: Job; reject: (reason: UserError) => void }>();
  let nextCallId = 0;
  let closedBy: UserError | undefined;

  const peer = createBirpc<Wire, Wire>(
    {
      call: serve,
      cancel: (callId) => serving.get(callId)?.abort(),
      progress: (callId, progress) => waiting.get(callId)?.job.report?.(progress),
    },
    {
      post: (message) => channel.post(message),
      on: (receive) => channel.listen(receive),
      eventNames: ['cancel', 'progress'],
      timeout: -1,
    },
  );

  async function serve(callId: number, name: string, request: unknown): Promise<Outcome> {
    const controller = new AbortController();
    serving.set(callId, controller);
    const report = (progress: Progress): void => {
      if (!closedBy) void peer.progress(callId, progress);
    };
    try {
      if (!Object.hasOwn(local, name)) throw new Error(`There is no method "${name}".`);
      const method = (local as Record<string, Method<unknown, unknown>>)[name];
      return { value: await method(request, { signal: controller.signal, report }) };
    } catch (error) {
      return { failure: toFailure(error) };
    } finally {
      serving.delete(callId);
    }
  }

  async function call(name: string, request: unknown, job: Job = {}): Promise<unknown> {
    if (closedBy) throw closedBy;
    throwIfCancelled(job);
    const callId = nextCallId++;
    const cancel = (): void => void peer.cancel(callId);
    job.signal?.addEventListener('abort', cancel);
    try {
      // birpc's own `$close` misses a call that was made in the same tick.
      const outcome = await new Promise<Outcome>((resolve, reject) => {
        waiting.set(callId, { job, reject });
        peer.call(callId, name, request).then(resolve, reject);
      });
      if ('failure' in outcome) throw fromFailure(outcome.failure);
      return outcome.value;
    } finally {
      waiting.delete(callId);
      job.signal?.removeEventListener('abort', cancel);
    }
  }

  return {
    remote: proxyFor<Remote>(call),
    close(reason) {
      closedBy ??= reason;
      for (const { reject } of waiting.values()) reject(reason);
      peer.$close(reason);
      for (const controller of serving.values()) controller.abort();
    },
  };
}

/** An object whose every method is forwarded to `call`. */
export function proxyFor<Api extends object>(
  call: (name: string, request: unknown, job?: Job) => Promise<unknown>,
): Api {
  return new Proxy({} as Api, {
    get: (_target, name) =>
      // With a `then`, the proxy would be taken for a promise.
      typeof name === 'string' && name !== 'then'
        ? (request: unknown, job?: Job) => call(name, request, job)
        : undefined,
  });
}

function toFailure(error: unknown): Failure {
  if (error instanceof UserError) {
    return { message: error.message, code: error.code, details: error.details };
  }
  return { message: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
}

function fromFailure({ message, code, details, stack }: Failure): Error {
  if (code) return new UserError(message, code, details);
  return Object.assign(new Error(message), { stack });
}
