import { createEngine } from '../engine/engine';
import type { EngineApi } from '../protocol/engineApi';
import { hasCode } from '../protocol/errors';
import type { ModelRef } from '../protocol/inspection';
import { throwIfCancelled, type Job } from '../protocol/job';
import { asPath } from '../protocol/mentions';
import { wordedEngine } from '../protocol/wordedEngine';
import type { JobOptions } from './api';

/** What one call of `loadModel`, `train`, `auto` or `compare` works with. */
export interface Session {
  engine: EngineApi;
  job: Job;
  hold: (model: ModelRef, job?: Job) => Promise<void>;
}

/**
 * Gives `work` an engine of its own, so that calls share nothing. Its threads and data are given
 * back when the work ends, and the rest goes with the model, so there is nothing to close.
 */
export async function withSession<Result>(
  { signal, onProgress }: JobOptions,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const engine = createEngine();
  const job: Job = { signal, report: ({ stage, fraction }) => onProgress?.({ stage, fraction }) };
  try {
    throwIfCancelled(job);
    // Options have the shape of an experiment, so a setting's path is its name.
    return await work({ engine: wordedEngine(engine.api, asPath), job, hold: engine.hold });
  } catch (error) {
    throw hasCode(error, 'cancelled') && signal?.aborted ? signal.reason : error;
  } finally {
    await engine.close();
  }
}
