import './Picker.css';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { moveFocus } from '../controls/arrowKeys';
import { SearchField } from '../controls/SearchField';
import type { Query } from '../host/useQuery';
import { Answer } from '../status/Answer';

interface Props<Entry> {
  label: string;
  onPick: (entry: Entry) => void;
  text: string;
  setText: (text: string) => void;
  query: Query<Entry[]>;
  /** The entry's name, and a word about it. */
  describe: (entry: Entry) => string[];
}

/** A search field whose matches drop down. Arrows go through them, and Enter takes the first. */
export function Picker<Entry>({
  label,
  text,
  setText,
  query,
  describe,
  onPick,
}: Props<Entry>): VNode {
  const [isOpen, setOpen] = useState(false);
  /** Enter was pressed, perhaps before the matches for the last letter had come. */
  const [wantsFirst, setWantsFirst] = useState(false);
  const element = useRef<HTMLDivElement>(null);

  function close(): void {
    element.current?.querySelector<HTMLElement>('[data-stop]')?.focus();
    setOpen(false);
  }
  function pick(entry: Entry): void {
    close();
    setText('');
    onPick(entry);
  }
  useEffect(() => {
    if (!wantsFirst || query.running) return;
    setWantsFirst(false);
    if (!query.error && query.result?.length) pick(query.result[0]);
  }, [wantsFirst, query.running]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && isOpen && !(event.target instanceof HTMLButtonElement))
      setWantsFirst(true);
    else if (moveFocus(event, 'vertical', '[data-stop]')) setOpen(true);
  }

  const list = (entries: Entry[]): ComponentChildren =>
    entries.length === 0 ? (
      <p class="note" role="status">
        Nothing matches “<bdi>{text}</bdi>”.
      </p>
    ) : (
      <ul aria-label="Matches">
        {entries.map((entry) => {
          const [name, note] = describe(entry);
          return (
            <li>
              <button type="button" data-stop tabIndex={-1} onClick={() => pick(entry)}>
                <bdi class="clipped" title={name}>
                  {name}
                </bdi>{' '}
                <span class="note unbroken">{note}</span>
              </button>
            </li>
          );
        })}
      </ul>
    );

  return (
    <div
      class="search"
      ref={element}
      onKeyDown={onKeyDown}
      onFocusOut={(event) =>
        event.currentTarget.contains(event.relatedTarget as Node) || setOpen(false)
      }
    >
      <SearchField
        label={label}
        value={text}
        onClick={() => setOpen(true)}
        onInput={(text) => {
          setText(text);
          setOpen(true);
        }}
      />
      {isOpen && (
        <div class="search-matches">
          <Answer query={query} label="Searching">
            {list}
          </Answer>
        </div>
      )}
    </div>
  );
}
