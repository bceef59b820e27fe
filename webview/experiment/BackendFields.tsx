import type { VNode } from 'preact';
import { EXPERIMENT_DEFAULTS, EXPERIMENT_RANGES } from '../../src/protocol/experimentDefaults';
import { choicesOf, FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { withSettings } from '../../src/protocol/pageApi';
import { Button } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { Select } from '../controls/Select';
import { NumberField, TextField } from '../controls/TextField';
import { Notice } from '../status/Notice';
import { patcher, withModel, type ExperimentEditor } from './edits';

export function BackendFields(editor: ExperimentEditor): VNode {
  const { experiment, onChange } = editor;
  const { backend = EXPERIMENT_DEFAULTS.backend, preset, spark = {} } = experiment;
  const onSpark = backend === 'spark';
  const edit = patcher(editor);
  return (
    <Disclosure title="Back end" hint={onSpark ? 'Apache Spark' : 'this machine'}>
      <div class="fields">
        <Select
          label={FIELD_LABELS.backend}
          help={
            onSpark
              ? 'Your spark-submit runs the job.'
              : 'Uses every core, and needs nothing installed.'
          }
          options={choicesOf('backend')}
          value={backend}
          onChange={(backend) => onChange(withSettings(experiment, { backend }))}
        />
        {onSpark && (
          <>
            <TextField
              label={FIELD_LABELS['spark.master']}
              help="Such as local[4] or spark://host:7077."
              placeholder="from your settings"
              value={spark.master}
              onChange={(master) => edit({ spark: { master } })}
            />
            <NumberField
              label={FIELD_LABELS['spark.numBlocks']}
              help="Users and items are each split into this many."
              range={EXPERIMENT_RANGES.numBlocks}
              placeholder="auto"
              value={spark.numBlocks}
              onChange={(numBlocks) => edit({ spark: { numBlocks } })}
            />
            <TextField
              label={FIELD_LABELS['spark.outputDir']}
              help="For a model too large to bring back: its factors and lists are left here, as Parquet."
              placeholder="none"
              value={spark.outputDir}
              onChange={(outputDir) => edit({ spark: { outputDir } })}
            />
          </>
        )}
      </div>
      {onSpark && !preset && (
        <Notice tone="warning">
          <p>Spark runs only its own ALS, which has no biases.</p>
          <Button
            onClick={() => onChange(withModel(experiment, { algorithm: 'als', preset: 'spark' }))}
          >
            Use the Spark Preset
          </Button>
        </Notice>
      )}
    </Disclosure>
  );
}
