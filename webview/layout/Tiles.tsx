import './Tiles.css';
import type { ComponentChildren, VNode } from 'preact';

export interface Tile {
  label: string;
  value: string;
  note?: string;
  action?: ComponentChildren;
}

/** The few figures that answer the page's question. */
export function Tiles({ tiles }: { tiles: Tile[] }): VNode {
  return (
    <dl class="tiles">
      {tiles.map(({ label, value, note, action }) => (
        <div key={label} class="tile">
          <dt class="note">{label}</dt>
          <dd class="tile-value">{value}</dd>
          {note && <dd class="note">{note}</dd>}
          {action && <dd class="tile-action">{action}</dd>}
        </div>
      ))}
    </dl>
  );
}
