import type { VNode } from 'preact';
import { DATA_LABELS } from '../../src/protocol/fieldLabels';
import { LinkButton } from '../controls/Button';
import { plainOptions, Select, type Option } from '../controls/Select';
import { TextField } from '../controls/TextField';
import type { DataEditor } from './dataEditor';

const ROLES = [
  { name: 'userCol', help: 'Who rated, bought or clicked.' },
  { name: 'itemCol', help: 'What was rated, bought or clicked.' },
  {
    name: 'ratingCol',
    help: 'A rating or a count; none for plain clicks.',
  },
  { name: 'timeCol', help: 'For splits by time, and the latest of repeats.' },
  { name: 'eventCol', help: 'What happened, such as a view or a purchase.' },
] as const;

const DEFAULT_EVENTS = { eventWeights: null, hitEvents: null };

/** Which column plays which role. Where the columns are not known, their names are typed. */
export function ColumnFields({ data, reading = {}, edit }: DataEditor): VNode {
  return (
    <>
      {ROLES.map(({ name, help }) => {
        const label = DATA_LABELS[name];
        // Weights and hits name the types of one column.
        const outdated = name === 'eventCol' ? DEFAULT_EVENTS : {};
        const onChange = (column: string | null): void => edit({ ...outdated, [name]: column });
        if (!reading.columns) {
          return (
            <TextField
              key={name}
              {...{ label, help, onChange }}
              placeholder="auto"
              value={data[name]}
            />
          );
        }
        const found = data[name] === undefined ? reading[name] : undefined;
        const isOptional = name !== 'userCol' && name !== 'itemCol';
        const options: Option<string | null>[] = [
          [null, found === undefined ? 'Auto' : `Auto (${found ?? 'none'})`],
          ...plainOptions(reading.columns),
          ...(isOptional ? [['none', 'None'] as const] : []),
        ];
        return (
          <Select key={name} {...{ label, help, options, onChange }} value={data[name] ?? null} />
        );
      })}
      {(data.eventWeights ?? data.hitEvents) && (
        <p>
          <LinkButton onClick={() => edit(DEFAULT_EVENTS)}>Reset event weights and hits</LinkButton>
        </p>
      )}
    </>
  );
}
