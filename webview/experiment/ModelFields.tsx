import type { VNode } from 'preact';
import {
  ALGORITHMS,
  PARAMETERS,
  predictsRatings,
  usesImplicit,
} from '../../src/protocol/algorithms';
import type { Reading } from '../../src/protocol/datasetReport';
import { choicesOf, FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { Checkbox } from '../controls/Checkbox';
import { Select } from '../controls/Select';
import {
  choiceOf,
  feedbackOf,
  fittedChoice,
  offeredAlgorithms,
  patcher,
  withModel,
  type ExperimentEditor,
} from './edits';

type Props = ExperimentEditor & { reading?: Reading };

export function AlgorithmFields({ experiment, reading, onChange }: Props): VNode {
  const { algorithm, preset } = choiceOf(experiment);
  return (
    <>
      <Select
        label={FIELD_LABELS.algorithm}
        help={ALGORITHMS[algorithm].help}
        options={offeredAlgorithms(experiment, reading).map((name) => [
          name,
          ALGORITHMS[name].label,
        ])}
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

/** Only a model of ratings, on this machine, can have a second model for its lists. */
export function GoalField({ reading, ...editor }: Props): VNode | null {
  const { experiment } = editor;
  const implicitPrefs = usesImplicit(experiment, feedbackOf(experiment, reading));
  const rates = predictsRatings({ ...choiceOf(experiment), params: { implicitPrefs } });
  if (!rates || experiment.backend === 'spark') return null;
  const hasPicks = experiment.goal === 'lists' || experiment.params?.picks !== undefined;
  return (
    <Select
      label={FIELD_LABELS.goal}
      help={
        hasPicks
          ? 'A second model learns what people choose, and orders the lists.'
          : 'Lists are ordered by predicted rating.'
      }
      options={choicesOf('goal')}
      value={hasPicks ? 'lists' : 'ratings'}
      // No goal also means ratings only, and stays valid if the values are then read as implicit.
      onChange={(goal) =>
        patcher(editor)(goal === 'lists' ? { goal } : { goal: null, params: { picks: null } })
      }
    />
  );
}

export function ImplicitField({ reading, ...editor }: Props): VNode {
  const { label, help } = PARAMETERS.implicitPrefs;
  return (
    <Checkbox
      label={label}
      help={help}
      checked={usesImplicit(editor.experiment, feedbackOf(editor.experiment, reading))}
      onChange={(implicitPrefs) => patcher(editor)({ params: { implicitPrefs } })}
    />
  );
}
