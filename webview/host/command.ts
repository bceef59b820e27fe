import { hasCode } from '../../src/protocol/errors';
import type { Job } from '../../src/protocol/job';
import type { HostApi } from '../../src/protocol/pageApi';
import type { Method } from '../../src/protocol/rpc';
import { host } from './connection';

export type RequestOf<Name extends keyof HostApi> = Parameters<HostApi[Name]>[0];
export type ResultOf<Name extends keyof HostApi> = Awaited<ReturnType<HostApi[Name]>>;

let reportFailure: ((error: unknown) => void) | undefined;

export function onCommandFailure(listener: (error: unknown) => void): void {
  reportFailure = listener;
}

export function call<Name extends keyof HostApi>(
  name: Name,
  request: RequestOf<Name>,
  job?: Job,
): Promise<ResultOf<Name>> {
  return (host[name] as Method<RequestOf<Name>, ResultOf<Name>>)(request, job);
}

/** Asks the extension for something that the page does not wait for. A failure is still shown. */
export function command<Name extends keyof HostApi>(
  name: Name,
  request: RequestOf<Name>,
  onDone?: (result: ResultOf<Name>) => void,
): void {
  call(name, request).then(onDone, (error: unknown) => {
    if (!hasCode(error, 'cancelled')) reportFailure?.(error);
  });
}
