import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { gain } from '../../src/protocol/experimentDefaults';
import { countOf, formatCount, formatSeconds } from '../../src/protocol/format';
import type { TuneRun } from '../../src/protocol/reports';
import { Button } from '../controls/Button';
import { withoutTuning } from '../experiment/edits';
import { metricLabel, metricText, paramsText } from '../experiment/wording';
import { command } from '../host/command';
import { useQuery } from '../host/useQuery';
import { Tiles } from '../layout/Tiles';
import { verdictTone } from '../report/Headline';
import { Notice } from '../status/Notice';
import { bestCandidate } from './heatMaps';
import { untunedRun } from './untunedRun';

export const openWinner = ({ experiment, id }: TuneRun): void =>
  command('open', { view: 'results', experiment, runId: id });

/** The winner and its score on the test rows, or how far a cancelled search got. */
export function Outcome({ run }: { run: TuneRun }): VNode {
  const history = useQuery('listRuns', undefined);
  // The untuned model may have been trained, or its run deleted, while another page was in front.
  useEffect(() => {
    window.addEventListener('focus', history.retry);
    return () => window.removeEventListener('focus', history.retry);
  }, []);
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
  const untuned = untunedRun(run, history.result ?? []);
  const [before, after] = [untuned?.metrics[metric], winner.metrics[metric]];
  const isCompared = typeof before === 'number' && typeof after === 'number';
  const gainedNothing = isCompared && gain(metric, after - before) <= 0;
  const tone = verdictTone(winner);
  const openUntuned = (): void =>
    command('open', {
      view: 'results',
      experiment: withoutTuning(run.experiment),
      runId: untuned?.id,
    });
  return (
    <div class="stack">
      <Notice tone={gainedNothing && tone === 'good' ? 'info' : tone} prominent>
        <p>
          The winner is <strong>{paramsText(best.params) || 'the default'}</strong>.
        </p>
        <p>{winner.verdict}</p>
        {isCompared && (
          <p>
            Untuned, the model scores {metricText(metric, before)} on the same rows
            {gainedNothing
              ? ', so this search did not improve on it. Candidates are fitted on only part of the training rows, which can favour smaller models.'
              : '.'}
          </p>
        )}
        <div class="row">
          <Button primary onClick={() => openWinner(run)}>
            Open Winner
          </Button>
          <Button onClick={openUntuned}>{untuned ? 'Open Untuned' : 'Train Untuned'}</Button>
        </div>
      </Notice>
      <Tiles
        tiles={[
          {
            label: `Test ${label}`,
            value: metricText(metric, after),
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
