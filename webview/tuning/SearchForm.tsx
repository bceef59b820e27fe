import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Grid, ParamName } from '../../src/protocol/algorithms';
import type { Reading } from '../../src/protocol/datasetReport';
import type { ExperimentInput } from '../../src/protocol/experiment';
import { Button } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { Form } from '../controls/Form';
import { BackendFields } from '../experiment/BackendFields';
import {
  applicableDefaults,
  feedbackOf,
  isLeading,
  type ExperimentEditor,
} from '../experiment/edits';
import { AlgorithmFields, GoalField, ImplicitField } from '../experiment/ModelFields';
import { ExperimentRules } from '../experiment/ExperimentRules';
import { SplitFields } from '../experiment/SplitFields';
import { GridFields } from './GridFields';
import { gridOf, quickSearch, sparkTutorialSearch, withGrid } from './grids';
import { ValidationFields } from './ValidationFields';

interface Props extends ExperimentEditor {
  reading?: Reading;
  /** Beside the button: what the search will cost. */
  cost: ComponentChildren;
  running: boolean;
  onSubmit: () => void;
}

export function SearchForm({ reading, cost, running, onSubmit, ...editor }: Props): VNode {
  const { experiment, onChange } = editor;
  const feedback = feedbackOf(experiment, reading);
  const defaults = applicableDefaults(experiment, feedback);
  // A grid emptied by hand stays empty on screen, although the engine reads that as the default.
  const [emptied, setEmptied] = useState<ExperimentInput>();
  const grid = emptied === experiment ? {} : gridOf(experiment, feedback);
  const names = Object.keys({ ...defaults, ...grid }) as ParamName[];
  // A field must not jump between the two groups while it is being typed in.
  const leading = useMemo(
    () => names.filter((name) => name in grid || isLeading(experiment, name)),
    [names.join()],
  );

  function setGrid(next: Grid): void {
    const changed = withGrid(experiment, next);
    if (Object.keys(next).length === 0) setEmptied(changed);
    onChange(changed);
  }

  const gridProps = { grid, fixed: { ...defaults, ...experiment.params }, onChange: setGrid };
  return (
    <Form label="Search" onSubmit={onSubmit}>
      <div class="row" role="group" aria-label="Ready-made searches">
        <Button onClick={() => onChange(quickSearch(experiment, feedback))}>Quick Grid</Button>
        <Button onClick={() => onChange(sparkTutorialSearch(experiment))}>
          Spark Tutorial Grid
        </Button>
      </div>
      <div class="fields">
        <AlgorithmFields {...editor} reading={reading} />
      </div>
      <Disclosure title="Values to try" hint="between commas" startsOpen>
        <GridFields {...gridProps} names={leading} />
      </Disclosure>
      <Disclosure title="More parameters">
        <GoalField {...editor} reading={reading} />
        <ImplicitField {...editor} reading={reading} />
        <GridFields {...gridProps} names={names.filter((name) => !leading.includes(name))} />
      </Disclosure>
      <ValidationFields {...editor} />
      <SplitFields {...editor} />
      <ExperimentRules {...editor} />
      <BackendFields {...editor} />
      <div class="form-actions">
        <Button primary icon="play" disabled={running}>
          Start Search
        </Button>
        <span class="note">{cost}</span>
      </div>
    </Form>
  );
}
