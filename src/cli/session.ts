import type { EngineApi } from '../protocol/engineApi';
import type { Job } from '../protocol/job';
import type { Terminal } from './terminal';

/** What every command works with. */
export interface Session {
  api: EngineApi;
  job: Job;
  terminal: Terminal;
}
