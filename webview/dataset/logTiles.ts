import type { DatasetReport, Timeline } from '../../src/protocol/datasetReport';
import { formatCount, formatPercent } from '../../src/protocol/format';
import { periodName } from '../../src/protocol/periods';
import type { Tile } from '../layout/Tiles';

/** What a log adds to the headline figures. Ratings and plain totals add nothing. */
export function logTiles({ reading, events, repeatShare, timeline }: DatasetReport): Tile[] {
  if (reading.feedback === 'ratings' || (!timeline && repeatShare === 0)) return [];
  return [
    { label: 'Events', value: formatCount(events), note: 'repeats included' },
    { label: 'Repeats', value: formatPercent(repeatShare, 0), note: 'of all events' },
    ...(timeline ? timeTiles(timeline) : []),
  ];
}

function timeTiles({ bins, unit, bestSellerTurnover }: Timeline): Tile[] {
  // In the first bin, nobody can have returned.
  const later = bins.slice(1);
  const returning = later.reduce((sum, bin) => sum + bin.returningUsers, 0);
  const active = later.reduce((sum, bin) => sum + bin.newUsers, returning);
  const period = periodName(unit);
  const tile = (label: string, share: number | null, note: string): Tile[] =>
    share === null ? [] : [{ label, value: formatPercent(share, 0), note }];
  return [
    ...tile('Returning users', active > 0 ? returning / active : null, `of each ${period}'s users`),
    ...tile('New best sellers', bestSellerTurnover, `of each ${period}'s top ten`),
  ];
}
