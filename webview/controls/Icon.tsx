import type { VNode } from 'preact';

/** A codicon, by name. It is decoration: the text beside it carries the meaning. */
export function Icon({ name, slot }: { name: string; slot?: string }): VNode {
  return <span class={`codicon codicon-${name}`} slot={slot} aria-hidden="true" />;
}
