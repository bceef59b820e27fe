import type { VNode } from 'preact';
import { EXPERIMENT_RANGES } from '../../src/protocol/experimentDefaults';
import { choicesOf, DATA_LABELS } from '../../src/protocol/fieldLabels';
import { IconButton } from '../controls/Button';
import { ANY_NUMBER, parseList, parseNumber } from '../controls/parsing';
import { Select } from '../controls/Select';
import { NumberField, ParsedField, TextField } from '../controls/TextField';
import type { DataEditor } from './dataEditor';

const COLUMNS_NAMED = 12;

const NUMBERS = [
  {
    name: 'minUserRatings',
    help: 'Leave out users with fewer ratings.',
    range: EXPERIMENT_RANGES.minRatings,
  },
  {
    name: 'minItemRatings',
    help: 'Leave out items with fewer ratings.',
    range: EXPERIMENT_RANGES.minRatings,
  },
  {
    name: 'sample',
    help: 'Keep this seeded share of the ratings, such as 0.1.',
    range: { kind: 'number', min: 0.000001, max: 1 },
  },
  {
    name: 'binarize',
    help: 'Turn values from this one up into 1, and leave out the rest.',
    range: ANY_NUMBER,
  },
] as const;

/** Which rows are kept. */
export function FilterFields(editor: DataEditor): VNode {
  const { data, edit } = editor;
  return (
    <>
      <Conditions {...editor} />
      {NUMBERS.map(({ name, ...field }) => (
        <NumberField
          key={name}
          label={DATA_LABELS[name]}
          {...field}
          placeholder="off"
          value={data[name]}
          onChange={(value) => edit({ [name]: value })}
        />
      ))}
      <ParsedField
        label={DATA_LABELS.dropValues}
        help="Leave out these values, such as -1, 99."
        placeholder="none"
        value={data.dropValues}
        format={(values) => values.join(', ')}
        parse={(text) => parseList(text, (word) => parseNumber(word, ANY_NUMBER))}
        onChange={(dropValues) => edit({ dropValues })}
      />
      <Select
        label={DATA_LABELS.duplicates}
        help="By default the latest rating, or the sum of counts."
        options={[[null, 'Auto'], ...choicesOf('data.duplicates')]}
        value={data.duplicates ?? null}
        onChange={(duplicates) => edit({ duplicates })}
      />
    </>
  );
}

/** A field for each condition, and always a blank one for the next. */
function Conditions({ data: { where = [] }, reading, edit }: DataEditor): VNode {
  const columns = [
    ...new Set([...(reading?.columns ?? []), ...(reading?.catalogue?.columns ?? [])]),
  ];
  function set(index: number, condition: string | null): void {
    const next = where.toSpliced(index, 1, ...(condition === null ? [] : [condition]));
    edit({ where: next.length > 0 ? next : null });
  }
  return (
    <div class="field">
      {[...where, undefined].map((condition, index) => (
        <div key={index} class="field-with-button">
          <TextField
            label={index === 0 ? DATA_LABELS.where : 'And where'}
            placeholder="column = value"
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
        Such as <em>city = Toronto</em> or <em>genres contains Comedy</em>.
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
