import './Facts.css';
import type { ComponentChildren, VNode } from 'preact';

export type Fact = readonly [label: string, value: ComponentChildren];

/** Names with their values. A fact without a value is left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value !== null && value !== undefined)
        .map(([label, value]) => (
          <>
            <dt class="muted">{label}</dt>
            <dd>
              <bdi>{value}</bdi>
            </dd>
          </>
        ))}
    </dl>
  );
}
