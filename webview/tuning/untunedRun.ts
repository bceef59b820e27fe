import type { Experiment } from '../../src/protocol/experiment';
import type { RunSummary, TuneRun } from '../../src/protocol/reports';

/** Experiments in the history have been parsed, so equal ones have their keys in one order. */
function settingsKey(experiment: Experiment): string {
  return JSON.stringify({
    ...experiment,
    $schema: undefined,
    tuning: undefined,
    threads: undefined,
  });
}

/** A run with the search's data and settings but no search: the score that tuning is to beat. */
export function untunedRun(search: TuneRun, history: RunSummary[]): RunSummary | undefined {
  const key = settingsKey(search.experiment);
  return history.find(
    ({ kind, fingerprint, experiment }) =>
      kind === 'train' && fingerprint === search.fingerprint && settingsKey(experiment) === key,
  );
}
