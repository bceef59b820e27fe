import './Busy.css';
import type { VNode } from 'preact';
import { formatPercent } from '../../src/protocol/format';
import type { Progress } from '../../src/protocol/job';
import { Button } from '../controls/Button';

interface BusyProps {
  job: { running: boolean; progress?: Progress; cancel: () => void };
  /** What to say until the engine says more. */
  label: string;
  /** In place of Cancel. */
  action?: VNode;
}

/** A running job's progress, with Cancel. */
export function Busy({ job, label, action }: BusyProps): VNode | null {
  if (!job.running) return null;
  const { stage = label, fraction } = job.progress ?? {};
  const percent = fraction === undefined ? undefined : formatPercent(fraction, 0);
  return (
    <div class="busy">
      <p role="status">
        <bdi>{stage}</bdi>…
      </p>
      <span class="muted">{percent}</span>
      {action ?? <Button onClick={job.cancel}>Cancel</Button>}
      <div
        class="busy-bar"
        role="progressbar"
        aria-label={label}
        aria-valuenow={fraction === undefined ? undefined : Math.round(fraction * 100)}
      >
        <div style={{ width: percent }} />
      </div>
    </div>
  );
}
