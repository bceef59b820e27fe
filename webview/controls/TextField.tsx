import './Field.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { parseNumber, type Parsed, type Range } from './parsing';
import { ToolkitTextField } from './toolkit';

interface FieldProps<Value> {
  label: string;
  help?: string;
  placeholder?: string;
  /** Pass the value on at Enter or on leaving the field, since half of it would be an error. */
  waits?: boolean;
  value: Value | undefined;
  /** Null for a blank field, as in a patch. */
  onChange: (value: Value | null) => void;
}

interface ParsedFieldProps<Value> extends FieldProps<Value> {
  format: (value: Value) => string;
  parse: (text: string) => Parsed<Value>;
}

/** A field that keeps the text as it was typed, and passes on only the values that parse. */
export function ParsedField<Value>(props: ParsedFieldProps<Value>): VNode {
  const { label, help, placeholder, waits, value, format, parse, onChange } = props;
  const given = value === undefined ? '' : format(value);
  const [typed, setTyped] = useState<{ text: string; standsFor: string; problem?: string }>();
  // What was typed gives way when the value is changed from outside, as by a preset.
  const { text, problem } =
    typed?.standsFor === given ? typed : { text: given, problem: undefined };

  function edit(text: string): void {
    const parsed = text.trim() === '' ? { value: null } : parse(text);
    if ('problem' in parsed) return setTyped({ text, standsFor: given, problem: parsed.problem });
    setTyped({ text, standsFor: parsed.value === null ? '' : format(parsed.value) });
    onChange(parsed.value);
  }

  return (
    <div class="field">
      <ToolkitTextField
        value={text}
        placeholder={placeholder ?? ''}
        aria-invalid={problem !== undefined}
        onInput={({ currentTarget: { value: text } }) =>
          waits ? setTyped({ text, standsFor: given }) : edit(text)
        }
        onChange={(event) => waits && edit(event.currentTarget.value)}
      >
        {label}
      </ToolkitTextField>
      {problem && (
        <p class="field-problem" role="alert">
          {problem}
        </p>
      )}
      {help && <p class="note">{help}</p>}
    </div>
  );
}

export function TextField(props: FieldProps<string>): VNode {
  return <ParsedField {...props} format={String} parse={(text) => ({ value: text.trim() })} />;
}

export function NumberField({ range, ...props }: FieldProps<number> & { range: Range }): VNode {
  return <ParsedField {...props} format={String} parse={(text) => parseNumber(text, range)} />;
}
