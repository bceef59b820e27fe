import { UserError } from './errors';
import type { AutoRow, Candidate, LeaderboardRow, TrainReport } from './reports';

export interface Progress {
  /** What is happening now, such as "Reading ratings.csv". */
  stage: string;
  /** How much of this stage is done, from 0 to 1, when that is known. */
  fraction?: number;
  /** A result that has just been finished, so that tables can fill live. */
  candidate?: Candidate;
  leaderboardRow?: LeaderboardRow;
  /** All that a search for the best recommender has scored so far. */
  leaderboard?: AutoRow[];
  /** A model's error scores, while the model for its picks is still being fitted. */
  preview?: TrainReport;
}

/** The caller's hold on work that takes time. */
export interface Job {
  signal?: AbortSignal;
  report?: (progress: Progress) => void;
}

export function throwIfCancelled(job: Job): void {
  if (job.signal?.aborted) throw new UserError('Cancelled.', 'cancelled');
}
