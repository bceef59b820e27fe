import './ExplorerView.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { ModelRef, ModelSummary } from '../../src/protocol/inspection';
import type { Focus } from '../../src/protocol/pageApi';
import { Button } from '../controls/Button';
import { DataFailure } from '../experiment/DataFailure';
import { command } from '../host/command';
import { host } from '../host/connection';
import { useJob } from '../host/useJob';
import { EmptyState } from '../layout/EmptyState';
import { Page } from '../layout/Page';
import { Busy } from '../status/Busy';
import { Failure } from '../status/Failure';
import { Explorer } from './Explorer';

export function ExplorerView({ model, focus }: { model?: ModelRef; focus?: Focus }): VNode {
  if (model) return <Opening initial={model} focus={focus} />;
  return (
    <Page title="No model yet" ready>
      <EmptyState
        icon="list-ordered"
        title="See what a model recommends"
        text="Right-click a file of ratings, orders or clicks and choose Train ALS on this file. Each user's recommendations then show here."
      >
        <Button primary onClick={() => command('runCommand', { command: 'train' })}>
          Train on a File…
        </Button>
        <Button onClick={() => command('runCommand', { command: 'openSample' })}>
          Try the Sample
        </Button>
        <Button onClick={() => command('runCommand', { command: 'loadModel' })}>Load Model…</Button>
      </EmptyState>
    </Page>
  );
}

function Opening({ initial, focus }: { initial: ModelRef; focus?: Focus }): VNode {
  const [model, setModel] = useState(initial);
  const job = useJob<ModelSummary>();
  function open(next: ModelRef): Promise<unknown> {
    setModel(next);
    return job.start((job) => host.describeModel({ model: next }, job));
  }
  useLayoutEffect(() => void open(initial), []);

  if (job.result) return <Explorer model={model} summary={job.result} focus={focus} />;
  return (
    <Page
      title={model.kind === 'data' ? 'Similar items' : 'Recommendations'}
      ready={Boolean(job.error)}
    >
      <Busy job={job} label="Opening" />
      {model.kind === 'data' ? (
        <DataFailure
          error={job.error}
          data={model.data}
          onRetry={(data) => open({ kind: 'data', data })}
        />
      ) : (
        Boolean(job.error) && <Failure error={job.error} onRetry={() => void open(model)} />
      )}
    </Page>
  );
}
