import type { VNode } from 'preact';
import type { ParamName, Params } from '../../src/protocol/algorithms';
import type { Reading } from '../../src/protocol/datasetReport';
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
import { ParamFields } from '../experiment/ParamFields';
import { ExperimentRules } from '../experiment/ExperimentRules';
import { SplitFields } from '../experiment/SplitFields';

interface Props extends ExperimentEditor {
  reading?: Reading;
  chosen?: Params;
  submitLabel: string;
  onSubmit: () => void;
}

export function TrainingForm({ reading, chosen, submitLabel, onSubmit, ...editor }: Props): VNode {
  const { experiment } = editor;
  const defaults = applicableDefaults(experiment, feedbackOf(experiment, reading));
  const names = Object.keys(defaults) as ParamName[];
  const params = { ...editor, defaults, chosen };
  return (
    <Form label="Settings" onSubmit={onSubmit}>
      <div class="fields">
        <AlgorithmFields {...editor} reading={reading} />
        <ParamFields {...params} names={names.filter((name) => isLeading(experiment, name))} />
      </div>
      <Disclosure title="More parameters">
        <div class="fields">
          <GoalField {...editor} reading={reading} />
          <ImplicitField {...editor} reading={reading} />
          <ParamFields {...params} names={names.filter((name) => !isLeading(experiment, name))} />
        </div>
      </Disclosure>
      <SplitFields {...editor} />
      <ExperimentRules {...editor} />
      <BackendFields {...editor} />
      <div class="form-actions">
        <Button primary icon="play">
          {submitLabel}
        </Button>
      </div>
    </Form>
  );
}
