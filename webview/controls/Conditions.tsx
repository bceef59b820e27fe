import './Field.css';
import type { VNode } from 'preact';
import { IconButton } from './Button';
import { TextField } from './TextField';

const COLUMNS_NAMED = 12;

interface Props {
  label: string;
  examples: [string, string];
  columns: string[];
  waits?: boolean;
  value: string[] | undefined;
  onChange: (conditions: string[] | null) => void;
}

/** A field for each condition, and always a blank one for the next. */
export function Conditions({
  label,
  examples,
  columns,
  waits,
  value = [],
  onChange,
}: Props): VNode {
  function set(index: number, condition: string | null): void {
    const next = value.toSpliced(index, 1, ...(condition === null ? [] : [condition]));
    onChange(next.length > 0 ? next : null);
  }
  return (
    <div class="field">
      {[...value, undefined].map((condition, index) => (
        <div key={index} class="field-with-button">
          <TextField
            label={index === 0 ? label : 'And where'}
            placeholder="column = value"
            waits={waits}
            value={condition}
            onChange={(text) => set(index, text)}
          />
          {condition && (
            <IconButton
              icon="close"
              label={`Remove “${condition}”`}
              onClick={() => set(index, null)}
            />
          )}
        </div>
      ))}
      <p class="note">
        Such as <em>{examples[0]}</em> or <em>{examples[1]}</em>.
        {columns.length > 0 && (
          <>
            {' '}
            Columns: <bdi>{columns.slice(0, COLUMNS_NAMED).join(', ')}</bdi>
            {columns.length > COLUMNS_NAMED ? '…' : '.'}
          </>
        )}
      </p>
    </div>
  );
}
