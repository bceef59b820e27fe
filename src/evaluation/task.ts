import type { Compute } from '../compute/workspace';
import type { Dataset } from '../core/dataset';
import { FitCache } from '../models/fitCache';
import type { ItemRules } from '../models/rules/itemRules';
import { ALGORITHMS, type AlgorithmName, type ModelDescription } from '../protocol/algorithms';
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
  /** Lists are scored for an even sample of at most this many users. */
  mostUsers?: number;
  /** Random validation rows also hold out this many items whole. */
  hiddenItems?: number;
  fits?: FitCache;
  /** Set only where test rows are scored, so that a model is the same with rules and without. */
  rules?: ItemRules;
}

/** Whether the data, and the question asked of it, have what the algorithm needs. */
export function suits(algorithm: AlgorithmName, data: Dataset, task: Task): boolean {
  const { needs } = ALGORITHMS[algorithm];
  const has = {
    ratings: !task.implicit,
    catalogue: data.features.items.length > 0,
    attributes: data.features.users.length > 0,
    times: data.events.times !== null,
    repeats: task.includeSeen,
  };
  return needs === undefined || has[needs];
}

/** Keeps the last fit where a search could use it again. For other models it would be dead weight. */
export function searching(task: Task, { algorithm }: ModelDescription): Task {
  const reuses = Object.values(ALGORITHMS[algorithm].parameters).some(({ afterFit }) => afterFit);
  return reuses || ALGORITHMS[algorithm].hasMembers ? { ...task, fits: new FitCache(0) } : task;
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
