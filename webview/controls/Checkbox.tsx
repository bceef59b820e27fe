import './Field.css';
import type { VNode } from 'preact';
import { ToolkitCheckbox } from './toolkit';

interface CheckboxProps {
  label: string;
  help?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, help, checked, onChange }: CheckboxProps): VNode {
  return (
    <div class="field">
      <ToolkitCheckbox
        checked={checked}
        // The toolkit also reports the changes that we make ourselves.
        onChange={({ currentTarget }) => currentTarget.checked !== checked && onChange(!checked)}
      >
        {label}
      </ToolkitCheckbox>
      {help && <p class="note">{help}</p>}
    </div>
  );
}
