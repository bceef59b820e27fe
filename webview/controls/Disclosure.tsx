import './Disclosure.css';
import type { ComponentChildren, VNode } from 'preact';
import { useDraft } from '../host/pageState';
import { Icon } from './Icon';

interface DisclosureProps {
  title: string;
  /** What is set inside, in a few words. */
  hint?: string;
  /** What is inside should not be missed. */
  warns?: boolean;
  startsOpen?: boolean;
  /** Mount the content only while it shows, because it asks the engine for something. */
  lazy?: boolean;
  children: ComponentChildren;
}

export function Disclosure(props: DisclosureProps): VNode {
  const { title, hint, warns, startsOpen, lazy, children } = props;
  const [open, setOpen] = useDraft(`open:${title}`, startsOpen ?? false);
  return (
    <details class="disclosure" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        {warns && <Icon name="warning" />}
        <strong>{title}</strong>
        {hint && <bdi class="note">{hint}</bdi>}
      </summary>
      <div class="stack">{(open || !lazy) && children}</div>
    </details>
  );
}
