import type { ComponentChildren, VNode } from 'preact';
import type { TableData } from '../../src/protocol/engineApi';
import { Section } from '../layout/Section';
import { TableTools } from '../table/TableTools';
import { EntryList } from './Entry';

interface Props {
  title: string;
  /** What the number at the right of each entry is. */
  valueLabel: string;
  note?: string;
  /** Above the entries, and never cut short. */
  caveat?: string;
  /** What to say when there are no entries. */
  empty: string;
  data: TableData;
  children: ComponentChildren;
}

export function ListSection(props: Props): VNode {
  const { title, valueLabel, note, caveat, empty, data, children } = props;
  if (data.rows.length === 0)
    return (
      <Section title={title} note={empty}>
        {null}
      </Section>
    );
  return (
    <Section title={title} note={caveat} tools={<TableTools title={title} data={data} />}>
      <p class="note list-heading">
        <bdi class="clipped" title={note}>
          {note}
        </bdi>
        <span class="unbroken">{valueLabel}</span>
      </p>
      <EntryList label={title}>{children}</EntryList>
    </Section>
  );
}
