// One way to write numbers, for findings, panels and the terminal. The locale is fixed because
// the sentences around the numbers are English.

const MISSING = '–';

/** 100836 → "100,836". */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** (1, "row") → "1 row"; (2000, "row") → "2,000 rows". */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** ["a", "b", "c"] → "a, b and c". */
export function formatList(names: string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

/** A metric, score or rating. */
export function formatNumber(value: number | null | undefined, decimals = 4): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return MISSING;
  if (Math.abs(value) >= 1000) return formatCount(value);
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** 0.9836 → "98.4%". */
export function formatPercent(share: number, decimals = 1): string {
  return `${(share * 100).toFixed(decimals)}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 90) return `${seconds.toFixed(1)} s`;
  return `${Math.round(seconds / 60)} min`;
}

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function describeRange({
  low,
  high,
  share,
}: Record<'low' | 'high' | 'share', number>): string {
  const ends = `${formatNumber(low, 2)} and ${formatNumber(high, 2)}`;
  return `The true rating lies between ${ends} in about ${formatPercent(share, 0)} of such cases.`;
}
