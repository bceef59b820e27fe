import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { hasCode } from '../../src/protocol/errors';
import type { ExperimentInput } from '../../src/protocol/experiment';
import { applyPatch, type ExperimentPatch } from '../../src/protocol/findings';
import { countOf, formatSeconds } from '../../src/protocol/format';
import type { TuneRun, TuningPlan } from '../../src/protocol/reports';
import { Button } from '../controls/Button';
import { DataFailure } from '../experiment/DataFailure';
import { SaveExperimentButton } from '../experiment/ExperimentButtons';
import { fileName, modelName, sizeText, splitText } from '../experiment/wording';
import { command } from '../host/command';
import { useDraft } from '../host/pageState';
import { useRun, type RunRoute } from '../host/useRun';
import { Page, WithAside } from '../layout/Page';
import { Busy } from '../status/Busy';
import { Findings } from '../status/Findings';
import { withGrid } from './grids';
import { Candidates, Outcome, PlanTiles } from './Search';
import { SearchForm } from './SearchForm';
import { usePlan } from './usePlan';

export function TuningView({ route }: { route: RunRoute }): VNode {
  const run = useRun(route);
  const [draft, setDraft] = useDraft<ExperimentInput>('experiment', {
    tuning: {},
    ...route.experiment,
  });
  const { data, plan, ...planning } = usePlan(draft);
  /** The plan that is being carried out, which later edits to the form must not change. */
  const [started, setStarted] = useState<TuningPlan>();
  const [launching, setLaunching] = useState(false);
  const finished = run.result?.kind === 'tune' && !started ? run.result : undefined;

  async function search(experiment: ExperimentInput): Promise<unknown> {
    setDraft(experiment);
    window.scrollTo({ top: 0 });
    setLaunching(true);
    const planned = await planning.planNow(experiment);
    setLaunching(false);
    if (!planned) return undefined;
    setStarted(planned.plan);
    const result = await run.launch(experiment);
    if (result) setStarted(undefined);
    return result;
  }

  useLayoutEffect(() => void (route.start && route.runId === undefined && search(draft)), []);

  function retry(data: ExperimentInput['data']): Promise<unknown> {
    if (run.error) return search({ ...draft, data });
    setDraft({ ...draft, data });
    return planning.planNow({ ...draft, data });
  }

  const shown = finished?.experiment ?? (started ? run.experiment : draft);
  const error = planning.error ?? run.error;
  const form = (
    <SearchForm
      experiment={draft}
      feedback={data?.reading.feedback ?? draft.data.feedback ?? 'ratings'}
      cost={plan && !planning.error && costText(plan)}
      running={run.running || launching}
      onChange={setDraft}
      onSubmit={() => void search(draft)}
    />
  );
  const hasContent = Boolean(finished ?? plan);
  const isReady = hasContent || Boolean(error);
  return (
    <Page
      title={`Tune ${modelName(shown)} on ${fileName(shown.data.file)}`}
      subtitle={
        data && `${sizeText(data, data.reading.feedback === 'ratings')} · ${splitText(shown)}`
      }
      actions={hasContent && <Actions experiment={draft} run={finished} />}
      ready={isReady}
    >
      <Busy
        job={launching || !(hasContent || run.running) ? planning : run}
        label={started ? 'Searching' : 'Preparing'}
      />
      <DataFailure error={error} data={draft.data} onRetry={retry} />
      {isReady && !hasCode(error, 'ambiguous-columns') && (
        <WithAside asideTitle="Search" aside={form}>
          {finished ? (
            <Finished
              run={finished}
              onAction={(patch) =>
                void search(applyPatch(withGrid(finished.experiment, finished.report.grid), patch))
              }
            />
          ) : started ? (
            <>
              <PlanTiles plan={started} k={shown.k} />
              <Candidates
                {...started}
                experiment={shown}
                candidates={run.finished.flatMap(({ candidate }) => candidate ?? [])}
              />
            </>
          ) : (
            plan &&
            !planning.error && (
              <>
                <PlanTiles plan={plan} k={shown.k} />
                <Findings
                  findings={plan.findings}
                  onAction={(patch) => setDraft(applyPatch(draft, patch))}
                />
                <Candidates {...plan} experiment={shown} candidates={[]} />
              </>
            )
          )}
        </WithAside>
      )}
    </Page>
  );
}

function Finished({
  run,
  onAction,
}: {
  run: TuneRun;
  onAction: (patch: ExperimentPatch) => void;
}): VNode {
  return (
    <>
      <Outcome run={run} />
      <Findings
        findings={run.report.findings.filter(({ code }) => code !== 'search-cancelled')}
        onAction={onAction}
      />
      <Candidates {...run.report} experiment={run.experiment} run={run} />
    </>
  );
}

function Actions({ experiment, run }: { experiment: ExperimentInput; run?: TuneRun }): VNode {
  return (
    <>
      {run?.report.winner && (
        <Button
          icon="save"
          onClick={() => command('saveModel', { model: { kind: 'run', runId: run.id } })}
        >
          Save Model
        </Button>
      )}
      <SaveExperimentButton experiment={experiment} />
    </>
  );
}

function costText({ fits, estimatedSeconds }: TuningPlan): string {
  const time = estimatedSeconds === null ? '' : `, about ${formatSeconds(estimatedSeconds)}`;
  return countOf(fits, 'fit') + time;
}
