import type { VNode } from 'preact';
import { Disclosure } from '../controls/Disclosure';
import { RuleFields } from '../rules/RuleFields';
import { rulesText } from '../rules/wording';
import type { ExperimentEditor } from './edits';

export function ExperimentRules({ experiment, onChange }: ExperimentEditor): VNode {
  return (
    <Disclosure title="Rules" hint={rulesText(experiment.rules) || 'none'} lazy>
      <p class="note">
        Lists are scored under these rules, so that you see what they cost. The model keeps them.
      </p>
      <div class="fields">
        <RuleFields
          rules={experiment.rules}
          onChange={(rules) => onChange({ ...experiment, rules })}
        />
      </div>
    </Disclosure>
  );
}
