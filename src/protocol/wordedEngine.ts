import type { EngineApi } from './engineApi';
import { UserError } from './errors';
import type { Job, Progress } from './job';
import { wordMessage, type Naming } from './mentions';
import { proxyFor, type Method } from './rpc';

/** Where answers and progress hold sentences. Other strings, such as ids, are the user's own. */
const SENTENCE_KEYS = new Set(['message', 'error', 'verdict', 'fallback', 'stage', 'action.label']);

/** The engine with its answers, errors and progress worded, so that no caller meets a marker. */
export function wordedEngine(engine: EngineApi, naming: Naming): EngineApi {
  /** Copies what it changes, since the terminal shares these objects with the engine's caches. */
  function worded<T>(value: T, key = ''): T {
    if (typeof value === 'string' && SENTENCE_KEYS.has(key)) return wordMessage(value, naming) as T;
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((entry: unknown) => worded(entry)) as T;
    let result = value;
    for (const name in value) {
      const inner = worded(value[name], key === 'action' ? `action.${name}` : name);
      if (!Object.is(inner, value[name])) result = { ...result, [name]: inner };
    }
    return result;
  }

  return proxyFor<EngineApi>(async (name, request, job: Job = {}) => {
    const method = engine[name as keyof EngineApi] as Method<unknown, unknown>;
    const report = (progress: Progress): void => job.report?.(worded(progress));
    try {
      return worded(await method(request, { ...job, report }));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(wordMessage(error.message, naming), error.code, error.details);
    }
  });
}
