import { useLayoutEffect } from 'preact/hooks';
import type { EngineQueries } from '../../src/protocol/engineApi';
import { call, type RequestOf, type ResultOf } from './command';
import { useJob, type JobHandle } from './useJob';

export type Query<Result> = Omit<JobHandle<Result>, 'start'> & { retry: () => void };

/** Asks the engine whenever the request changes, and drops answers to earlier requests. */
export function useQuery<Name extends keyof EngineQueries>(
  name: Name,
  request: RequestOf<Name>,
): Query<ResultOf<Name>> {
  const { start, ...state } = useJob<ResultOf<Name>>();
  const ask = (): void => void start((job) => call(name, request, job));
  useLayoutEffect(ask, [name, JSON.stringify(request)]);
  return { ...state, retry: ask };
}
