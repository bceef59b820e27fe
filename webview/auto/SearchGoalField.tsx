import type { VNode } from 'preact';
import { AUTO_DEFAULTS } from '../../src/protocol/experimentDefaults';
import { choicesOf, FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { Select } from '../controls/Select';
import { patcher, type ExperimentEditor } from '../experiment/edits';

const HELP = {
  lists: 'Looks for the best lists, and also predicts ratings.',
  ratings: 'Blends the rating models, and gives each prediction a range.',
};

export function SearchGoalField(editor: ExperimentEditor): VNode {
  const { goal = AUTO_DEFAULTS.goal } = editor.experiment;
  return (
    <Select
      label={FIELD_LABELS.goal}
      help={HELP[goal]}
      options={choicesOf('goal')}
      value={goal}
      onChange={(goal) => patcher(editor)({ goal })}
    />
  );
}
