import './Bar.css';
import type { VNode } from 'preact';
import { formatPercent } from '../../src/protocol/format';

/** A share from 0 to 1, drawn beside the number that says it. */
export function Bar({ share, second = false }: { share: number; second?: boolean }): VNode {
  return (
    <span class={`bar ${second ? 'bar-second' : ''}`} aria-hidden="true">
      <span style={{ width: formatPercent(share || 0) }} />
    </span>
  );
}
