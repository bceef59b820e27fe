import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ExperimentInput } from '../../src/protocol/experiment';
import type { DataSummary, TuningPlan } from '../../src/protocol/reports';
import { host } from '../host/connection';
import { useJob, type JobHandle } from '../host/useJob';

const TYPING_PAUSE_MILLISECONDS = 300;

interface Planned {
  /** The experiment that was planned, as JSON. */
  key: string;
  plan: TuningPlan;
  /** The settings that `data` was read with, as JSON. */
  source: string;
  /** Unknown for data that only a Spark cluster can reach. */
  data?: DataSummary;
}

interface Planning extends Omit<JobHandle<Planned>, 'start' | 'result'>, Partial<Planned> {
  planNow: (experiment: ExperimentInput) => Promise<Planned | undefined>;
}

/** Keeps the plan in step with a draft that is being typed. */
export function usePlan(draft: ExperimentInput): Planning {
  const { start, result, ...job } = useJob<Planned>();
  const asked = useRef<string | null>(null);

  function planNow(experiment: ExperimentInput): Promise<Planned | undefined> {
    const key = (asked.current = JSON.stringify(experiment));
    return start(async (job) => {
      if (result?.key === key) return result;
      const plan = await host.planTuning({ experiment }, job);
      const { data, seed, backend } = experiment;
      const source = JSON.stringify([data, seed]);
      const known = result?.source === source ? result.data : undefined;
      if (known || backend === 'spark') return { key, plan, source, data: known };
      return { key, plan, source, data: await host.describeData({ data, seed }, job) };
    });
  }

  const key = JSON.stringify(draft);
  useLayoutEffect(() => {
    const pause = asked.current === null ? 0 : TYPING_PAUSE_MILLISECONDS;
    const timer = setTimeout(() => asked.current !== key && void planNow(draft), pause);
    return () => clearTimeout(timer);
  }, [key]);

  return { ...job, ...result, planNow };
}
