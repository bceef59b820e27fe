import '../layout/Chips.css';
import './CategoryField.css';
import type { VNode } from 'preact';
import { FIELD_LABELS } from '../../src/protocol/fieldLabels';
import { IconButton } from '../controls/Button';
import { plainOptions, Select } from '../controls/Select';
import { ParsedField } from '../controls/TextField';

interface Props {
  /** Undefined before the catalogue is read, when names are typed instead of chosen. */
  offered?: string[];
  value: string[] | undefined;
  onChange: (categories: string[] | null) => void;
}

const label = FIELD_LABELS['rules.categories'];

export function CategoryField({ offered, value, onChange }: Props): VNode {
  if (!offered) {
    return (
      <ParsedField
        {...{ label, value, onChange }}
        help="Names between commas. An item needs one of them."
        placeholder="any"
        format={(names) => names.join(', ')}
        parse={(text) => ({
          value: text
            .split(',')
            .map((name) => name.trim())
            .filter(Boolean),
        })}
      />
    );
  }
  const chosen = value ?? [];
  const others = offered.filter((name) => !chosen.includes(name)).sort();
  const remove = (name: string): void =>
    onChange(chosen.length > 1 ? chosen.filter((other) => other !== name) : null);
  return (
    <div class="field">
      <Select<string | null>
        label={label}
        options={[[null, chosen.length > 0 ? 'Add another…' : 'Any'], ...plainOptions(others)]}
        value={null}
        onChange={(name) => name !== null && onChange([...chosen, name])}
      />
      {chosen.length > 0 && (
        <ul class="row chips chosen-categories" aria-label="Chosen categories">
          {chosen.map((name) => (
            <li key={name}>
              <bdi class="clipped">{name}</bdi>
              <IconButton icon="close" label={`Remove ${name}`} onClick={() => remove(name)} />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
