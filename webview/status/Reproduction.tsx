import type { VNode } from 'preact';
import { useQuery } from '../host/useQuery';
import { Failure } from './Failure';
import { Findings } from './Findings';

interface Props {
  runId: string;
  onRunAgain: () => void;
}

/** Says so if today's code does not reproduce a run. The check may refit, so no page waits for it. */
export function Reproduction({ runId, onRunAgain }: Props): VNode {
  const { result = [], running, error, retry } = useQuery('checkRun', { runId });
  if (error) return <Failure error={error} onRetry={retry} />;
  return <Findings findings={running ? [] : result} onAction={onRunAgain} />;
}
