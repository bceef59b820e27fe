import type { VNode } from 'preact';
import {
  ALGORITHM_NAMES,
  ALGORITHMS,
  NEEDS_RATINGS,
  usesImplicit,
} from '../../src/protocol/algorithms';
import type { Feedback } from '../../src/protocol/datasetReport';
import { FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { PARAMETERS } from '../../src/protocol/parameters';
import { Checkbox } from '../controls/Checkbox';
import { Select } from '../controls/Select';
import { choiceOf, fittedChoice, patcher, withModel, type ExperimentEditor } from './edits';

type Props = ExperimentEditor & { feedback: Feedback };

export function AlgorithmFields({ experiment, feedback, onChange }: Props): VNode {
  const { algorithm, preset } = choiceOf(experiment);
  const implicit = usesImplicit(experiment, feedback);
  const offered = ALGORITHM_NAMES.filter(
    (name) => name === algorithm || !implicit || !NEEDS_RATINGS.includes(name),
  );
  return (
    <>
      <Select
        label={FIELD_LABELS.algorithm}
        help={ALGORITHMS[algorithm].help}
        options={offered.map((name) => [name, ALGORITHMS[name].label])}
        value={algorithm}
        onChange={(name) => onChange(withModel(experiment, { algorithm: name }))}
      />
      {algorithm === 'als' && (
        <Select<'spark' | undefined>
          label={FIELD_LABELS.preset}
          help={
            fittedChoice(experiment).preset
              ? "Spark's objective, exact solver and defaults."
              : 'Defaults that adapt to the data.'
          }
          options={[
            [undefined, 'Recommended'],
            ['spark', 'Spark'],
          ]}
          value={preset}
          onChange={(preset) => onChange(withModel(experiment, { algorithm, preset }))}
        />
      )}
    </>
  );
}

export function ImplicitField({ feedback, ...editor }: Props): VNode {
  const { label, help } = PARAMETERS.implicitPrefs;
  return (
    <Checkbox
      label={label}
      help={help}
      checked={usesImplicit(editor.experiment, feedback)}
      onChange={(implicitPrefs) => patcher(editor)({ params: { implicitPrefs } })}
    />
  );
}
