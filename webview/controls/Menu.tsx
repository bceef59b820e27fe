import './Menu.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { moveFocus } from './arrowKeys';
import { Button } from './Button';
import { Icon } from './Icon';

export interface MenuEntry {
  label: string;
  run: () => void;
}

const WINDOW_MARGIN = 8;

export function Menu({ label, entries }: { label: string; entries: MenuEntry[] }): VNode {
  const [open, setOpen] = useState(false);
  const anchor = useRef<HTMLDivElement>(null);
  const list = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!list.current) return;
    const room = document.body.clientWidth - list.current.getBoundingClientRect().right;
    list.current.style.left = `${Math.min(0, room - WINDOW_MARGIN)}px`;
    list.current.querySelector('button')?.focus();
  }, [open]);

  function close(): void {
    anchor.current?.querySelector<HTMLElement>(':scope > *')?.focus();
    setOpen(false);
  }

  return (
    <div
      class="menu"
      ref={anchor}
      onFocusOut={(event) =>
        event.currentTarget.contains(event.relatedTarget as Node) || setOpen(false)
      }
      onKeyDown={(event) =>
        event.key === 'Escape' ? close() : moveFocus(event, 'vertical', '[role=menuitem]')
      }
    >
      <Button expanded={open} onClick={() => setOpen(!open)}>
        {label}
        <Icon name="chevron-down" slot="end" />
      </Button>
      {open && (
        <div role="menu" aria-label={label} ref={list}>
          {entries.map((entry) => (
            <button
              type="button"
              role="menuitem"
              onClick={() => {
                close();
                entry.run();
              }}
            >
              {entry.label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
