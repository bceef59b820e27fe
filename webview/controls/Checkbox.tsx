import './Field.css';
import type { VNode } from 'preact';
import { ToolkitCheckbox } from './toolkit';

interface CheckboxProps {
  label: string;
  help?: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({
  label,
  help,
  checked,
  disabled = false,
  onChange,
}: CheckboxProps): VNode {
  return (
    <div class="field">
      <ToolkitCheckbox
        checked={checked}
        disabled={disabled}
        // The toolkit also reports the changes that we make ourselves.
        onChange={({ currentTarget }) => currentTarget.checked !== checked && onChange(!checked)}
      >
        {label}
      </ToolkitCheckbox>
      {help && <p class="note">{help}</p>}
    </div>
  );
}
