import { formatPercent } from '../protocol/format';
import type { Progress } from '../protocol/job';
import { printable, truncate } from './views/printable';

const BAR_WIDTH = 20;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** One line that is redrawn in place. A file or a pipe gets nothing. */
export class ProgressBar {
  private drawnAt = 0;
  private drawnStage: string | null = null;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  readonly show = ({ stage, fraction }: Progress): void => {
    if (!this.stream.isTTY || process.env.TERM === 'dumb') return;
    if (stage === this.drawnStage && performance.now() - this.drawnAt < REDRAW_MS) return;
    const line = `${fraction === undefined ? '' : barOf(fraction)}${printable(stage)}`;
    // A line that wrapped could not be erased.
    this.stream.write(ERASE_LINE + truncate(line, (this.stream.columns || 80) - 1));
    this.drawnAt = performance.now();
    this.drawnStage = stage;
  };

  clear(): void {
    if (this.drawnStage !== null) this.stream.write(ERASE_LINE);
    this.drawnStage = null;
  }
}

function barOf(fraction: number): string {
  const done = Math.min(1, Math.max(0, fraction || 0));
  const bar = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  return `${bar} ${formatPercent(done, 0).padStart(4)}  `;
}
