import type { DatasetReport, EventType, Timeline } from '../../protocol/datasetReport';
import { countOf, formatCount, formatPercent } from '../../protocol/format';
import { periodName, timeLabel } from '../../protocol/periods';
import { bars, table } from './layout';
import type { Look } from './look';

export function logFacts({ events, repeatShare, timeline }: DatasetReport): [string, string][] {
  const repeats = `${formatPercent(repeatShare)} of ${countOf(events, 'row')}`;
  const facts: [string, string][] = [['Repeats', repeatShare > 0 ? repeats : '']];
  if (!timeline) return facts;
  const { cutoff, unit, bestSellerTurnover: turnover } = timeline;
  facts.push(['Cut-off', `${timeLabel(cutoff, unit)}, in a split by time`]);
  if (turnover !== null) {
    const period = periodName(unit);
    facts.push(['Top ten', `${formatPercent(turnover, 0)} new from one ${period} to the next`]);
  }
  return facts;
}

export function eventTypesView(look: Look, types: EventType[]): string {
  return table(look, types, [
    { heading: 'Event', cell: ({ type }) => type || '(empty)' },
    { heading: 'Rows', numeric: true, cell: ({ count }) => formatCount(count) },
    { heading: 'Weight', numeric: true, cell: ({ weight }) => String(weight) },
    { heading: 'Hit', cell: ({ isHit }) => (isHit ? 'yes' : 'no') },
  ]);
}

export function timelineView(look: Look, { unit, bins, cutoff }: Timeline): string {
  if (bins.length < 2) return '';
  const drawn = bars(bins.map(({ events }) => events));
  return table(look, bins, [
    {
      heading: unit === 'step' ? 'From' : `From ${unit}`,
      cell: ({ from }) => timeLabel(from, unit),
    },
    { heading: 'Events', numeric: true, cell: ({ events }) => formatCount(events) },
    { heading: 'New users', numeric: true, cell: ({ newUsers }) => formatCount(newUsers) },
    { heading: 'Returning', numeric: true, cell: (bin) => formatCount(bin.returningUsers) },
    {
      heading: '',
      cell: ({ from, to }, at) => drawn[at] + (from <= cutoff && cutoff < to ? ' cut-off' : ''),
    },
  ]);
}
