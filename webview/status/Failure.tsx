import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { hasCode, messageOf, UserError } from '../../src/protocol/errors';
import { Button } from '../controls/Button';
import { command } from '../host/command';
import { Notice } from './Notice';

/** Why a job gave no answer, and the ways forward. */
export function Failure({ error, onRetry }: { error: unknown; onRetry: () => void }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void element.current?.scrollIntoView({ block: 'nearest' }), [error]);
  const { file, line } = error instanceof UserError ? error.details : {};
  const isUnforeseen = !(error instanceof UserError) || error.code === 'disconnected';
  const fileLabel = hasCode(error, 'spark-failed') ? 'Open Spark Log' : 'Open File';
  if (hasCode(error, 'ambiguous-columns')) {
    // A question, which the form of reading options beside it answers.
    return (
      <Notice tone="warning" prominent>
        <p>{error.message}</p>
      </Notice>
    );
  }
  return (
    <div ref={element}>
      <Notice tone={hasCode(error, 'cancelled') ? 'info' : 'error'} prominent>
        <p>{messageOf(error)}</p>
        <div class="row">
          <Button icon="refresh" onClick={onRetry}>
            Try Again
          </Button>
          {file !== undefined && (
            <Button onClick={() => command('openFile', { file, line })}>
              {line === undefined ? fileLabel : `Open Line ${line}`}
            </Button>
          )}
          {isUnforeseen && (
            <Button onClick={() => command('runCommand', { command: 'showLog' })}>Show Log</Button>
          )}
        </div>
      </Notice>
    </div>
  );
}
