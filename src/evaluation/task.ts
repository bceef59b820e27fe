import type { Compute } from '../compute/workspace';
import type { Job } from '../protocol/job';

/** What is asked of every model in an experiment, and the means to fit one. */
export interface Task extends Compute {
  seed: number;
  implicit: boolean;
  /** The length of the lists that are scored. */
  k: number;
  /** Whether a user's own items may be listed, and repeats count as hits. */
  includeSeen: boolean;
  relevantFrom?: number;
}

/** The same work, with the stages that it reports renamed and fitted into one part of a whole. */
export function during<Work extends { job: Job }>(
  work: Work,
  stage: string,
  part?: { index: number; of: number },
): Work {
  const { job } = work;
  const report: Job['report'] = ({ fraction = 0 }) =>
    job.report?.({ stage, fraction: part ? (part.index + fraction) / part.of : fraction });
  report({ stage });
  return { ...work, job: { ...job, report } };
}
