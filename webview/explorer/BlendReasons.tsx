import type { VNode } from 'preact';
import { formatPercent } from '../../src/protocol/format';
import type { Explanation } from '../../src/protocol/inspection';
import { Bar } from '../charts/Bar';
import { mainReasons } from './reasons';

/** A blend's reasons in words. Its scores mean nothing by themselves, so each reason is a share. */
export function BlendReasons({ terms }: Explanation): VNode {
  const reasons = mainReasons(terms);
  if (reasons.length === 0) return <p class="muted">Nothing in particular speaks for this item.</p>;
  return (
    <>
      <p class="muted">What speaks for it:</p>
      <ul>
        {reasons.map(({ label, share }) => (
          <li>
            <bdi>{label}</bdi>
            <span class="muted">{formatPercent(share, 0)}</span>
            <Bar share={share} />
          </li>
        ))}
      </ul>
    </>
  );
}
