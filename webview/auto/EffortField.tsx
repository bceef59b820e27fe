import './EffortField.css';
import type { VNode } from 'preact';
import { EFFORTS, EXPERIMENT_DEFAULTS } from '../../src/protocol/experimentDefaults';
import { choicesOf, FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { formatList } from '../../src/protocol/format';
import type { AutoPlan } from '../../src/protocol/reports';
import { patcher, type ExperimentEditor } from '../experiment/edits';
import { roughTime } from '../tuning/searchTime';

/** All three levels at once, so that their costs can be compared before one is chosen. */
export function EffortField({ plans, ...editor }: ExperimentEditor & { plans: AutoPlan[] }): VNode {
  const { effort: chosen = EXPERIMENT_DEFAULTS.effort } = editor.experiment;
  return (
    <fieldset class="efforts">
      <legend>{FIELD_LABELS.effort}</legend>
      {choicesOf('effort').map(([effort, label]) => {
        const plan = plans.find((plan) => plan.effort === effort);
        return (
          <label>
            <input
              type="radio"
              name="effort"
              checked={effort === chosen}
              onChange={() => patcher(editor)({ effort })}
            />
            <strong>{label}</strong>
            <span class="note">{plan && `about ${roughTime(plan.estimatedSeconds)}`}</span>
            <span class="note effort-help">
              {EFFORTS[effort]}
              {plan && plan.leftOut.length > 0 && ` Leaves out ${formatList(plan.leftOut)}.`}
            </span>
          </label>
        );
      })}
    </fieldset>
  );
}
