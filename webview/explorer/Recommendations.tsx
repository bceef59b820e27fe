import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type {
  ListOptions,
  ModelRef,
  ModelSummary,
  Person,
  Profile,
} from '../../src/protocol/inspection';
import { LinkButton } from '../controls/Button';
import { ItemEntry } from './Entry';
import { itemTable } from './lists';
import { ListSection } from './ListSection';
import { Why } from './Why';
import { cappedText, hasHistory, scoreLabel, scoreText, shownScore } from './wording';

interface Props {
  title: string;
  note?: string;
  model: ModelRef;
  summary: ModelSummary;
  person: Person;
  order: ListOptions['order'];
  items: Profile['recommendations'];
}

export function Recommendations({ title, note, items, ...asked }: Props): VNode {
  const { summary, person } = asked;
  const [explained, setExplained] = useState<string | null>(null);
  const label = scoreLabel(summary);
  const isExplainable = 'ratings' in person || hasHistory(summary);
  return (
    <ListSection
      title={title}
      note={note}
      valueLabel={label}
      caveat={cappedText(summary, items)}
      empty="No item is left to recommend. Try looser rules or list options."
      data={itemTable(items, { [label]: shownScore })}
    >
      {items.map((item) => {
        const isOpen = explained === item.item;
        const toggle = (): void => setExplained(isOpen ? null : item.item);
        return (
          <ItemEntry
            key={item.item}
            item={item}
            value={scoreText(summary, shownScore(item))}
            action={
              isExplainable && (
                <LinkButton expanded={isOpen} onClick={toggle}>
                  Why this?
                </LinkButton>
              )
            }
          >
            {isOpen && <Why key={asked.order} {...asked} itemId={item.item} />}
          </ItemEntry>
        );
      })}
    </ListSection>
  );
}
