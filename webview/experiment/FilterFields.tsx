import type { VNode } from 'preact';
import { EXPERIMENT_RANGES } from '../../src/protocol/experimentDefaults';
import { choicesOf, DATA_LABELS } from '../../src/protocol/fieldLabels';
import { Conditions } from '../controls/Conditions';
import { ANY_NUMBER, parseList, parseNumber } from '../controls/parsing';
import { Select } from '../controls/Select';
import { NumberField, ParsedField } from '../controls/TextField';
import type { DataEditor } from './dataEditor';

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
export function FilterFields({ data, reading, edit }: DataEditor): VNode {
  const columns = [...(reading?.columns ?? []), ...(reading?.catalogue?.columns ?? [])];
  return (
    <>
      <Conditions
        label={DATA_LABELS.where}
        examples={['city = Toronto', 'genres contains Comedy']}
        columns={[...new Set(columns)]}
        value={data.where}
        onChange={(where) => edit({ where })}
      />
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
