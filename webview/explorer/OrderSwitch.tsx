import './OrderSwitch.css';
import type { VNode } from 'preact';
import { useExplorer } from './context';

const ORDERS = [
  ['picks', 'Top picks', 'What they are likeliest to choose, and would not dislike'],
  ['rating', 'Highest predicted rating', 'What they would rate highest, if they tried it'],
] as const;

/** For a model that has picks, which of its two lists is shown. */
export function OrderSwitch(): VNode | null {
  const { summary, options, choose } = useExplorer();
  if (!summary.hasPicks) return null;
  return (
    <div class="order-switch" role="group" aria-label="Order">
      {ORDERS.map(([order, label, help]) => (
        <button
          type="button"
          title={help}
          aria-pressed={order === (options.order ?? 'picks')}
          onClick={() => choose({ options: { ...options, order } })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
