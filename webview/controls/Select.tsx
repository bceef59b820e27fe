import './Field.css';
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { Icon } from './Icon';

export type Option<Value> = readonly [value: Value, label: string];

interface SelectProps<Value> {
  label: string;
  help?: string;
  options: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
}

/** A native list, because the toolkit's dropdown loses its value when its options change. */
export function Select<const Value>(props: SelectProps<Value>): VNode {
  const { label, help, value, onChange } = props;
  const id = useId();
  const isListed = props.options.some(([candidate]) => candidate === value);
  const options = isListed ? props.options : [...props.options, [value, String(value)] as const];
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="select">
        <select
          id={id}
          aria-describedby={help && `${id}-help`}
          value={options.findIndex(([candidate]) => candidate === value)}
          onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
        >
          {options.map(([, text], index) => (
            <option value={index}>{text}</option>
          ))}
        </select>
        <Icon name="chevron-down" />
      </div>
      {help && (
        <p class="note" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

/** Options that are shown as they are written. */
export function plainOptions<Value extends string | number>(
  values: readonly Value[],
): Option<Value>[] {
  return values.map((value) => [value, String(value)]);
}
