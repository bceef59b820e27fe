import './Field.css';
import type { VNode } from 'preact';
import { command } from '../host/command';
import { IconButton } from './Button';
import { TextField } from './TextField';

interface FileFieldProps {
  label: string;
  help: string;
  placeholder?: string;
  waits?: boolean;
  value: string | undefined;
  onChange: (path: string | null) => void;
}

export function FileField({ help, ...field }: FileFieldProps): VNode {
  const title = `Choose the ${field.label.toLowerCase()}`;
  const pick = (): void => command('pickFile', { title }, (path) => path && field.onChange(path));
  return (
    <div class="field">
      <div class="field-with-button">
        <TextField {...field} />
        <IconButton icon="folder-opened" label={title} onClick={pick} />
      </div>
      <p class="note">{help}</p>
    </div>
  );
}
