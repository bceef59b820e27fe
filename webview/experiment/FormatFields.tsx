import type { VNode } from 'preact';
import { choicesOf, DATA_LABELS } from '../../src/protocol/fieldLabels';
import { Select, type Option } from '../controls/Select';
import { TextField } from '../controls/TextField';
import type { DataEditor } from './dataEditor';

interface Choice {
  name: 'header' | 'layout' | 'decimal' | 'dateOrder';

  options: Option<string | boolean>[];
}

const CHOICES: Choice[] = [
  {
    name: 'header',
    options: [
      [true, 'Yes'],
      [false, 'No'],
    ],
  },
  { name: 'layout', options: choicesOf('data.layout') },
  { name: 'decimal', options: choicesOf('data.decimal') },
  { name: 'dateOrder', options: choicesOf('data.dateOrder') },
];

/** How the file's bytes become rows. */
export function FormatFields({ data, edit }: DataEditor): VNode {
  return (
    <>
      <TextField
        label={DATA_LABELS.table}
        help="Which sheet of a workbook, or which file in a zip archive."
        placeholder="auto"
        value={data.table}
        onChange={(table) => edit({ table })}
      />
      <TextField
        label={DATA_LABELS.delimiter}
        help="Such as , ; :: tab or space."
        placeholder="auto"
        value={data.delimiter}
        onChange={(delimiter) => edit({ delimiter })}
      />
      <TextField
        label={DATA_LABELS.encoding}
        help="Such as utf-8, utf-16le or windows-1252."
        placeholder="auto"
        value={data.encoding}
        onChange={(encoding) => edit({ encoding })}
      />
      {CHOICES.map(({ name, options }) => (
        <Select
          key={name}
          label={DATA_LABELS[name]}
          options={[[null, 'Auto'], ...options]}
          value={data[name] ?? null}
          onChange={(value) => edit({ [name]: value })}
        />
      ))}
    </>
  );
}
