import { useLayoutEffect, useState } from 'preact/hooks';
import type { DataSpec, ExperimentInput } from '../../src/protocol/experiment';
import type { RunRoute } from '../../src/protocol/pageApi';
import type { Candidate, DataSummary, TuneRun, TuningPlan } from '../../src/protocol/reports';
import { useDraft } from '../host/pageState';
import type { JobHandle } from '../host/useJob';
import { useRun } from '../host/useRun';
import { usePlan } from './usePlan';

/** What the page shows: a search that could be started, one under way, or one that has ended. */
export type Stage = { experiment: ExperimentInput } & (
  | { name: 'planned'; plan: TuningPlan }
  | { name: 'started'; plan: TuningPlan; candidates: Candidate[] }
  | { name: 'ended'; run: TuneRun }
);

interface Search {
  draft: ExperimentInput;
  setDraft: (experiment: ExperimentInput) => void;
  /** The draft's plan, which goes on following the form while a search runs. */
  plan?: TuningPlan;
  data?: DataSummary;
  stage?: Stage;
  /** The job that the user is waiting for, if it is running. */
  job: Pick<JobHandle<unknown>, 'running' | 'progress' | 'cancel'>;
  error: unknown;
  start: (experiment: ExperimentInput) => Promise<unknown>;
  /** Repeats the step that failed, on corrected data. */
  retry: (data: DataSpec) => Promise<unknown>;
}

export function useSearch(route: RunRoute): Search {
  const run = useRun(route);
  const [draft, setDraft] = useDraft<ExperimentInput>('experiment', {
    tuning: {},
    ...route.experiment,
  });
  const planning = usePlan(draft);
  const plan = planning.error ? undefined : planning.plan;
  const [isStarting, setStarting] = useState(false);
  const [startedPlan, setStartedPlan] = useState<TuningPlan>();

  async function start(experiment: ExperimentInput): Promise<unknown> {
    setDraft(experiment);
    window.scrollTo({ top: 0 });
    setStarting(true);
    const planned = await planning.planNow(experiment);
    setStarting(false);
    if (!planned) return undefined;
    setStartedPlan(planned.plan);
    const result = await run.launch(experiment);
    if (result) setStartedPlan(undefined);
    return result;
  }
  useLayoutEffect(() => {
    if (route.start && route.runId === undefined) void start(draft);
  }, []);

  function retry(data: DataSpec): Promise<unknown> {
    const corrected = { ...draft, data };
    if (run.error) return start(corrected);
    setDraft(corrected);
    return planning.planNow(corrected);
  }

  function currentStage(): Stage | undefined {
    if (startedPlan) {
      const candidates = run.finished.flatMap(({ candidate }) => candidate ?? []);
      return { name: 'started', experiment: run.experiment, plan: startedPlan, candidates };
    }
    if (run.result?.kind === 'tune')
      return { name: 'ended', experiment: run.result.experiment, run: run.result };
    return plan && { name: 'planned', experiment: draft, plan };
  }

  const stage = currentStage();
  const job = isStarting || (!stage && !run.running) ? planning : run;
  const error = planning.error ?? run.error;
  return { draft, setDraft, plan, data: planning.data, stage, job, error, start, retry };
}
