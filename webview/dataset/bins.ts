import type { Histogram } from '../../src/protocol/datasetReport';
import { formatCount } from '../../src/protocol/format';
import { valueText } from '../experiment/wording';

type Bin = Histogram[number];

const edgeText = (edge: number): string =>
  Math.abs(edge) >= 1000 ? formatCount(edge) : valueText(edge);

/** Under a bar: the value, or where the bin starts. */
export function binTick({ from }: Bin): string {
  const compact = new Intl.NumberFormat('en', { notation: 'compact' });
  return Math.abs(from) >= 10_000 ? compact.format(from) : edgeText(from);
}

export function binText({ from, to }: Bin): string {
  return from === to ? edgeText(from) : `${edgeText(from)} to ${edgeText(to)}`;
}
