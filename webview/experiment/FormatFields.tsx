import type { VNode } from 'preact';
import { Select, type Option } from '../controls/Select';
import { TextField } from '../controls/TextField';
import type { DataEditor } from './dataEditor';

interface Choice {
  name: 'header' | 'layout' | 'decimal' | 'dateOrder';
  label: string;
  options: Option<string | boolean>[];
}

const CHOICES: Choice[] = [
  {
    name: 'header',
    label: 'Header row',
    options: [
      [true, 'Yes'],
      [false, 'No'],
    ],
  },
  {
    name: 'layout',
    label: 'Layout',
    options: [
      ['long', 'One row a rating'],
      ['wide', 'User-by-item table'],
    ],
  },
  {
    name: 'decimal',
    label: 'Decimal mark',
    options: [
      ['point', 'Point: 3.5'],
      ['comma', 'Comma: 3,5'],
    ],
  },
  {
    name: 'dateOrder',
    label: 'Dates like 01/02/2024',
    options: [
      ['day-first', 'Day first'],
      ['month-first', 'Month first'],
    ],
  },
];

/** How the file's bytes become rows. */
export function FormatFields({ data, edit }: DataEditor): VNode {
  return (
    <>
      <TextField
        label="Separator"
        help="Such as , ; :: tab or space."
        placeholder="auto"
        value={data.delimiter}
        onChange={(delimiter) => edit({ delimiter })}
      />
      <TextField
        label="Encoding"
        help="Such as utf-8, utf-16le or windows-1252."
        placeholder="auto"
        value={data.encoding}
        onChange={(encoding) => edit({ encoding })}
      />
      {CHOICES.map(({ name, label, options }) => (
        <Select
          key={name}
          label={label}
          options={[[null, 'Auto'], ...options]}
          value={data[name] ?? null}
          onChange={(value) => edit({ [name]: value })}
        />
      ))}
    </>
  );
}
