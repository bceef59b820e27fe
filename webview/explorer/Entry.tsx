import './Entry.css';
import type { ComponentChildren, VNode } from 'preact';
import type { Item, User } from '../../src/protocol/inspection';
import { moveFocus } from '../controls/arrowKeys';
import { useExplorer } from './context';
import { itemCountText, itemName, userCountText } from './wording';

export function EntryList({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): VNode {
  return (
    <ol
      class="entries"
      aria-label={label}
      onKeyDown={(event) => moveFocus(event, 'vertical', '.entry-name')}
    >
      {children}
    </ol>
  );
}

interface EntryProps {
  /** At the right of the name: a score or a rating. */
  value?: ComponentChildren;
  /** In place of the number of ratings. */
  note?: string;
  action?: ComponentChildren;
  /** Below the entry, at its full width. */
  children?: ComponentChildren;
}

export function ItemEntry({ item, note, ...rest }: EntryProps & { item: Item }): VNode {
  const { summary, go } = useExplorer();
  const details = [note ?? itemCountText(summary, item.ratingCount), item.categories.join(', ')];
  return (
    <Entry
      {...rest}
      name={itemName(item)}
      note={details.filter(Boolean).join(' · ')}
      onOpen={() => go({ tab: 'items', itemId: item.item })}
    />
  );
}

export function UserEntry({ user, note, ...rest }: EntryProps & { user: User }): VNode {
  const { summary, go } = useExplorer();
  return (
    <Entry
      {...rest}
      name={`User ${user.user}`}
      note={note ?? userCountText(summary, user.ratingCount)}
      onOpen={() => go({ tab: 'users', userId: user.user })}
    />
  );
}

function Entry({
  name,
  value,
  note,
  action,
  onOpen,
  children,
}: EntryProps & { name: string; onOpen: () => void }): VNode {
  return (
    <li class="entry">
      <div class="entry-line">
        <button type="button" class="entry-name" onClick={onOpen}>
          <bdi>{name}</bdi>
        </button>
        <span class="entry-value">{value}</span>
      </div>
      <div class="entry-line note">
        <bdi class="clipped" title={note}>
          {note}
        </bdi>
        {action}
      </div>
      {children}
    </li>
  );
}
