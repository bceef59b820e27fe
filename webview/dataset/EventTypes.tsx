import './EventTypes.css';
import type { VNode } from 'preact';
import type { EventType } from '../../src/protocol/datasetReport';
import type { DataSpec } from '../../src/protocol/experiment';
import { Button } from '../controls/Button';
import { Checkbox } from '../controls/Checkbox';
import { Form } from '../controls/Form';
import type { Range } from '../controls/parsing';
import { NumberField } from '../controls/TextField';
import type { Column } from '../table/columns';
import { Table } from '../table/Table';
import { barColumn } from './Contents';
import { givenWeight, hitsOf, weightOf, withHit, withWeight, type EventDraft } from './eventEdits';

const WEIGHTS: Range = { kind: 'number', min: -1e6, max: 1e6 };

const nameOf = (type: string): string => type || '(empty)';

interface Props extends EventDraft {
  onEdit: (data: DataSpec) => void;
  onApply: (data: DataSpec) => void;
}

/** The types of event with their counts, and the fields for what each is worth. */
export function EventTypes({ onEdit, onApply, ...state }: Props): VNode {
  const { types, data, draft } = state;
  const hits = hitsOf(state);
  const settingsOf = ({ eventWeights = {}, hitEvents }: DataSpec): string =>
    JSON.stringify([eventWeights, hitEvents]);

  const weightField = ({ type, weight }: EventType): VNode => (
    <NumberField
      key={type}
      label={`Weight of ${nameOf(type)}`}
      range={WEIGHTS}
      placeholder={givenWeight(data, type) === undefined ? String(weight) : 'auto'}
      value={givenWeight(draft, type)}
      onChange={(weight) => onEdit(withWeight(state, type, weight))}
    />
  );
  function hitField(row: EventType): VNode {
    const weight = weightOf(draft, row);
    if (weight <= 0) {
      return <span class="muted">{weight < 0 ? 'Speaks against the item' : 'Left out'}</span>;
    }
    const checked = hits.includes(row.type);
    return (
      <Checkbox
        key={row.type}
        label={`${nameOf(row.type)} counts as a hit`}
        checked={checked}
        // With no hits, nothing could be scored.
        disabled={checked && hits.length === 1}
        onChange={(isHit) => onEdit(withHit(state, row.type, isHit))}
      />
    );
  }
  const columns: Column<EventType>[] = [
    {
      label: 'Type',
      value: ({ type }) => type,
      render: ({ type }) => (
        <bdi class="clipped" title={type}>
          {nameOf(type)}
        </bdi>
      ),
    },
    barColumn('Events', types, ({ count }) => count),
    { label: 'Weight', value: ({ weight }) => weight, render: weightField },
    { label: 'Counts as a hit', value: ({ isHit }) => (isHit ? 'yes' : 'no'), render: hitField },
  ];
  return (
    <div class="event-types">
      <Form label="Event weights" onSubmit={() => onApply(draft)}>
        <Table
          title="Types of event"
          note="Models learn from each type by its weight, and are scored on the hits. 0 leaves a type out."
          columns={columns}
          rows={types}
        />
        {settingsOf(draft) !== settingsOf(data) && (
          <div class="row">
            <Button primary>Apply Weights</Button>
            <span class="note">Weights and hits are then remembered for this file.</span>
          </div>
        )}
      </Form>
    </div>
  );
}
