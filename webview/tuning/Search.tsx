import type { VNode } from 'preact';
import type { ExperimentInput } from '../../src/protocol/experiment';
import type { MetricName } from '../../src/protocol/experimentDefaults';
import { countOf, formatCount, formatSeconds } from '../../src/protocol/format';
import type { Grid } from '../../src/protocol/parameters';
import type { Candidate, TuneRun, TuningPlan } from '../../src/protocol/reports';
import { Button } from '../controls/Button';
import { withoutTuning } from '../experiment/edits';
import { metricLabel, metricText, paramsText } from '../experiment/wording';
import { command } from '../host/command';
import { Section } from '../layout/Section';
import { Tiles } from '../layout/Tiles';
import { verdictTone } from '../report/Headline';
import { Notice } from '../status/Notice';
import { CandidateTable } from './CandidateTable';
import { HeatMap } from './HeatMap';
import { bestCandidate } from './heatMaps';

const openWinner = ({ experiment, id }: TuneRun): void =>
  command('open', { view: 'results', experiment, runId: id });

/** What a search will cost, before it starts. */
export function PlanTiles({ plan, k }: { plan: TuningPlan; k?: number }): VNode {
  const { candidates, fits, estimatedSeconds, metric } = plan;
  const time = estimatedSeconds === null ? 'Unknown' : formatSeconds(estimatedSeconds);
  return (
    <Tiles
      tiles={[
        { label: 'Candidates', value: formatCount(candidates) },
        { label: 'Fits', value: formatCount(fits) },
        { label: 'Estimated time', value: time },
        { label: 'Chosen by', value: metricLabel(metric, k) },
      ]}
    />
  );
}

/** The winner and its score on the test rows, or how far a cancelled search got. */
export function Outcome({ run }: { run: TuneRun }): VNode {
  const { metric, candidates, winner } = run.report;
  const best = bestCandidate(metric, candidates);
  const label = metricLabel(metric, run.experiment.k);
  if (!winner || !best) {
    return (
      <Notice tone="info" prominent>
        <p>
          The search stopped after {countOf(candidates.length, 'candidate')}.
          {best && ` The best so far is ${paramsText(best.params)}.`}
        </p>
      </Notice>
    );
  }
  const deviation = best.stddev
    ? `± ${metricText(metric, best.stddev)} across folds`
    : 'on one split';
  return (
    <div class="stack">
      <Notice tone={verdictTone(winner)} prominent>
        <p>
          The winner is <strong>{paramsText(best.params) || 'the default'}</strong>.
        </p>
        <p>{winner.verdict}</p>
        <Button primary onClick={() => openWinner(run)}>
          Open Winner
        </Button>
      </Notice>
      <Tiles
        tiles={[
          {
            label: `Test ${label}`,
            value: metricText(metric, winner.metrics[metric]),
            note: 'on rows kept from the search',
          },
          { label: `Validation ${label}`, value: metricText(metric, best.mean), note: deviation },
          {
            label: 'Candidates',
            value: formatCount(candidates.length),
            note: `in ${formatSeconds(candidates.reduce((sum, { seconds }) => sum + seconds, 0))}`,
          },
        ]}
      />
    </div>
  );
}

interface CandidatesProps {
  experiment: ExperimentInput;
  grid: Grid;
  metric: MetricName;
  candidates: Candidate[];
  /** Once there is one, its winner opens without being trained again. */
  run?: TuneRun;
}

export function Candidates({ experiment, run, ...search }: CandidatesProps): VNode {
  const { metric, candidates } = search;
  function open(candidate: Candidate): void {
    if (run?.report.winner && candidate === bestCandidate(metric, candidates)) openWinner(run);
    else
      command('open', { view: 'results', experiment: withoutTuning(experiment, candidate.params) });
  }
  const note =
    candidates.length > 0
      ? "Click a cell to open that model's results."
      : 'Each cell fills in as its candidate is scored.';
  return (
    <>
      <Section title={`Validation ${metricLabel(metric, experiment.k)}`} note={note}>
        <HeatMap {...search} onOpen={open} />
      </Section>
      <CandidateTable {...search} k={experiment.k} onOpen={open} />
    </>
  );
}
