import type { ComponentChildren, VNode } from 'preact';
import type { Query } from '../host/useQuery';
import { Busy } from './Busy';
import { Failure } from './Failure';

interface AnswerProps<Result> {
  query: Query<Result>;
  /** What to say while waiting. */
  label: string;
  children: (result: Result) => ComponentChildren;
}

/** A query's progress, failure or result. The last result stays in place until the next comes. */
export function Answer<Result>({ query, label, children }: AnswerProps<Result>): VNode {
  if (query.error) return <Failure error={query.error} onRetry={query.retry} />;
  if (query.result === undefined) return <Busy job={query} label={label} />;
  return (
    <div class="stack answer" aria-busy={query.running}>
      {children(query.result)}
    </div>
  );
}
