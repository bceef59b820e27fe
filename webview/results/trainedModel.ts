import type { Params } from '../../src/protocol/algorithms';
import type { ExperimentInput } from '../../src/protocol/experiment';
import { chosenExperiment } from '../../src/protocol/pageApi';
import type { Run, TrainReport } from '../../src/protocol/reports';
import { withoutTuning } from '../experiment/edits';

export interface TrainedModel {
  runId: string;
  report: TrainReport;
  /** The experiment that trains this one model. */
  experiment: ExperimentInput;
}

/** A model file keeps its run's report, and not the run's kind. */
export const isFoundBySearch = (report: TrainReport | null): boolean =>
  report !== null && 'leaderboard' in report;

/** A training run's model, or a search's winner. */
export function trainedModel(run: Run | undefined): TrainedModel | undefined {
  if (run?.kind === 'train')
    return { runId: run.id, report: run.report, experiment: run.experiment };
  if (run?.kind === 'auto') {
    const { id: runId, report } = run;
    return { runId, report, experiment: chosenExperiment(run.experiment, report) };
  }
  if (run?.kind !== 'tune' || !run.report.winner) return undefined;
  const { winner, grid } = run.report;
  const searched: Params = Object.fromEntries(
    Object.entries(winner.params).filter(([name]) => name in grid),
  );
  return { runId: run.id, report: winner, experiment: withoutTuning(run.experiment, searched) };
}
