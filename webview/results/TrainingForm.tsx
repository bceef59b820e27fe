import type { VNode } from 'preact';
import type { Feedback } from '../../src/protocol/datasetReport';
import { PARAM_NAMES, type Params } from '../../src/protocol/parameters';
import { Button } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { Form } from '../controls/Form';
import { BackendFields } from '../experiment/BackendFields';
import { applicableDefaults, type ExperimentEditor } from '../experiment/edits';
import { AlgorithmFields, ImplicitField } from '../experiment/ModelFields';
import { LEADING_PARAMS, ParamFields } from '../experiment/ParamFields';
import { SplitFields } from '../experiment/SplitFields';

interface Props extends ExperimentEditor {
  feedback: Feedback;
  chosen?: Params;
  submitLabel: string;
  onSubmit: () => void;
}

export function TrainingForm({ feedback, chosen, submitLabel, onSubmit, ...editor }: Props): VNode {
  const defaults = applicableDefaults(editor.experiment, feedback);
  const names = PARAM_NAMES.filter((name) => name in defaults);
  const params = { ...editor, defaults, chosen };
  return (
    <Form label="Settings" onSubmit={onSubmit}>
      <div class="fields">
        <AlgorithmFields {...editor} feedback={feedback} />
        <ParamFields {...params} names={names.filter((name) => LEADING_PARAMS.includes(name))} />
      </div>
      <Disclosure title="More parameters">
        <div class="fields">
          <ImplicitField {...editor} feedback={feedback} />
          <ParamFields {...params} names={names.filter((name) => !LEADING_PARAMS.includes(name))} />
        </div>
      </Disclosure>
      <SplitFields {...editor} />
      <BackendFields {...editor} />
      <div class="form-actions">
        <Button primary icon="play">
          {submitLabel}
        </Button>
      </div>
    </Form>
  );
}
