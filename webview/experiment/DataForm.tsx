import type { VNode } from 'preact';
import type { Reading } from '../../src/protocol/datasetReport';
import type { DataSpec } from '../../src/protocol/experiment';
import { choicesOf, DATA_LABELS } from '../../src/protocol/fieldLabels';
import { applyPatch } from '../../src/protocol/findings';
import { Button } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { Form } from '../controls/Form';
import { Select } from '../controls/Select';
import { ColumnFields } from './ColumnFields';
import type { DataEditor } from './dataEditor';
import { FilterFields } from './FilterFields';
import { FormatFields } from './FormatFields';
import { SwitchFields, TableFields } from './SideTableFields';

const FILTERS = [
  'where',
  'minUserRatings',
  'minItemRatings',
  'sample',
  'binarize',
  'dropValues',
] as const;

interface DataFormProps {
  data: DataSpec;
  reading?: Partial<Reading>;
  onChange: (data: DataSpec) => void;
  onSubmit: () => void;
}

/** Everything that can be corrected about how a file is read. */
export function DataForm({ data, reading, onChange, onSubmit }: DataFormProps): VNode {
  const edit: DataEditor['edit'] = (patch) => onChange(applyPatch({ data }, { data: patch }).data);
  const editor = { data, reading, edit };
  const filters = FILTERS.flatMap<unknown>((name) => data[name] ?? []).length;
  const switches = (data.skipFeatures?.length ?? 0) + (data.keepFeatures?.length ?? 0);
  const feedback = data.feedback ? undefined : reading?.feedback;
  return (
    <Form label="Reading options" onSubmit={onSubmit}>
      <div class="fields">
        <ColumnFields {...editor} />
        <Select
          label={DATA_LABELS.feedback}
          help="Counts and interactions are implicit feedback."
          options={[
            [null, feedback ? `Auto (${feedback})` : 'Auto'],
            ...choicesOf('data.feedback'),
          ]}
          value={data.feedback ?? null}
          onChange={(feedback) => edit({ feedback })}
        />
        <TableFields {...editor} />
      </div>
      <Disclosure title="Filters" hint={filters > 0 ? `${filters} set` : 'none'}>
        <div class="fields">
          <FilterFields {...editor} />
        </div>
      </Disclosure>
      <Disclosure title="Features" hint={switches > 0 ? `${switches} switched` : 'auto'}>
        <div class="fields">
          <SwitchFields {...editor} />
        </div>
      </Disclosure>
      <Disclosure title="File format" hint={reading?.description}>
        <div class="fields">
          <FormatFields {...editor} />
        </div>
      </Disclosure>
      <div class="form-actions">
        <Button primary>Apply</Button>
      </div>
    </Form>
  );
}
