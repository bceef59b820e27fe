import type { VNode } from 'preact';
import type { ExperimentInput } from '../../src/protocol/experiment';
import { Button, LinkButton } from '../controls/Button';
import { command } from '../host/command';
import { withAnyModel } from './edits';

const VIEWS = {
  results: { icon: 'play', label: 'Train' },
  tuning: { icon: 'settings', label: 'Tune' },
  compare: { icon: 'graph', label: 'Compare' },
};

interface Props {
  experiment: ExperimentInput;
}

/** Takes the experiment to another panel. */
export function OpenButton({
  view,
  experiment,
  primary,
}: Props & { view: keyof typeof VIEWS; primary?: boolean }): VNode {
  return (
    <Button
      icon={VIEWS[view].icon}
      primary={primary}
      onClick={() => command('open', { view, experiment })}
    >
      {VIEWS[view].label}
    </Button>
  );
}

export function FindBestButton({ experiment }: Props): VNode {
  const route = { view: 'auto', experiment: withAnyModel(experiment), start: true } as const;
  return (
    <Button icon="sparkle" onClick={() => command('open', route)}>
      Find Best Recommender
    </Button>
  );
}

export function ReadingLink({ experiment }: Props): VNode {
  return (
    <LinkButton onClick={() => command('open', { view: 'dataset', experiment })}>
      Reading options
    </LinkButton>
  );
}

export function SaveExperimentButton({ experiment }: Props): VNode {
  return (
    <Button icon="json" onClick={() => command('saveExperiment', { experiment })}>
      Save as Experiment
    </Button>
  );
}
