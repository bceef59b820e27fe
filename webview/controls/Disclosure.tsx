import './Disclosure.css';
import type { ComponentChildren, VNode } from 'preact';
import { useDraft } from '../host/pageState';
import { Icon } from './Icon';

interface DisclosureProps {
  title: string;
  /** What is set inside, in a few words. */
  hint?: string;
  startsOpen?: boolean;
  /** Mount the content only while it shows, because it asks the engine for something. */
  lazy?: boolean;
  children: ComponentChildren;
}

export function Disclosure({ title, hint, startsOpen, lazy, children }: DisclosureProps): VNode {
  const [open, setOpen] = useDraft(`open:${title}`, startsOpen ?? false);
  return (
    <details class="disclosure" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        <strong>{title}</strong>
        {hint && <bdi class="note">{hint}</bdi>}
      </summary>
      <div class="stack">{(open || !lazy) && children}</div>
    </details>
  );
}
