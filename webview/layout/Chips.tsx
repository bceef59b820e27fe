import './Chips.css';
import type { VNode } from 'preact';

/** Many short facts, run together so that they take little room. */
export function Chips({ facts }: { facts: [label: string, value: string][] }): VNode {
  return (
    <ul class="row chips">
      {facts.map(([label, value]) => (
        <li>
          <bdi class="muted">{label}</bdi> <strong>{value}</strong>
        </li>
      ))}
    </ul>
  );
}
