// The bins of a log's timeline, in words.
import type { Timeline } from './datasetReport';

export const periodName = (unit: Timeline['unit']): string => (unit === 'step' ? 'bin' : unit);

/** In UTC, and no finer than the bins call for. */
export function timeLabel(time: number, unit: Timeline['unit']): string {
  if (unit === 'step') return String(time);
  const length = unit === 'minute' || unit === 'hour' ? 16 : 10;
  return (new Date(time * 1000).toJSON() ?? '').slice(0, length).replace('T', ' ');
}
