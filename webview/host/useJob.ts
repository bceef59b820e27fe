import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Job, Progress } from '../../src/protocol/job';

interface JobState<Result> {
  running: boolean;
  /** The last result, which stays while the next job runs and if that one fails. */
  result?: Result;
  error?: unknown;
  progress?: Progress;
}

export interface JobHandle<Result> extends JobState<Result> {
  /** Replaces the running job. Resolves with nothing if this one fails or is replaced in turn. */
  start: (work: (job: Job) => Promise<Result>) => Promise<Result | undefined>;
  cancel: () => void;
}

export function useJob<Result>(): JobHandle<Result> {
  const [state, setState] = useState<JobState<Result>>({ running: false });
  const latest = useRef<AbortController | null>(null);
  const abandon = (): void => {
    latest.current?.abort();
    latest.current = null;
  };
  useLayoutEffect(() => abandon, []);

  async function start(work: (job: Job) => Promise<Result>): Promise<Result | undefined> {
    abandon();
    const controller = (latest.current = new AbortController());
    const isLatest = (): boolean => latest.current === controller;
    const update = (change: JobState<Result>): void => {
      if (isLatest()) setState(({ result }) => ({ result, ...change }));
    };
    update({ running: true });
    try {
      const report = (progress: Progress): void => update({ running: true, progress });
      const result = await work({ signal: controller.signal, report });
      update({ running: false, result });
      return isLatest() ? result : undefined;
    } catch (error) {
      update({ running: false, error });
      return undefined;
    }
  }

  return { ...state, start, cancel: () => latest.current?.abort() };
}
