import './Section.css';
import type { ComponentChildren, VNode } from 'preact';

interface SectionProps {
  title: string;
  /** How to read what follows. */
  note?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, note, tools, children }: SectionProps): VNode {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
        {note && <p class="note">{note}</p>}
      </header>
      {children}
    </section>
  );
}
