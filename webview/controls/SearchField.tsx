import './Field.css';
import type { VNode } from 'preact';
import { Icon } from './Icon';
import { ToolkitTextField } from './toolkit';

interface Props {
  /** Shown as the placeholder. */
  label: string;
  value: string;
  onClick?: () => void;
  onInput: (text: string) => void;
}

export function SearchField({ label, value, onClick, onInput }: Props): VNode {
  return (
    <div class="search-field">
      <ToolkitTextField
        data-stop
        value={value}
        placeholder={label}
        onClick={onClick}
        onInput={(event) => onInput(event.currentTarget.value)}
      >
        <Icon name="search" slot="start" />
        {label}
      </ToolkitTextField>
    </div>
  );
}
