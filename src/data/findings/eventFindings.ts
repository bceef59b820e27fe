import { basename } from 'node:path';
import type { EventType } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { RatingsPlan } from '../plan/ratingsPlan';
import { typeKey } from '../values/eventTypes';
import { columnLabel, quote, quoteAll } from './wording';

const LISTED_TYPES = 8;

/** How the types of event were weighed. `types` are the commonest first. */
export function eventFindings(
  types: EventType[],
  { table, roles }: RatingsPlan,
  spec: DataSpec,
): Finding[] {
  if (roles.event === null) return [];
  const column = columnLabel(table, roles.event);
  const namesOf = (some: EventType[]): string => quoteAll(some.map(({ type }) => type));
  const findings: Finding[] = [];
  if (types.length > 1) {
    const weights = types
      .slice(0, LISTED_TYPES)
      .map(({ type, weight }) => `${quote(type)} ${weight}`);
    const unknown = types.filter(({ from }) => from === 'unknown');
    const note = unknown.length > 0 ? ` Nothing is known of ${namesOf(unknown)}.` : '';
    findings.push({
      code: 'event-types',
      severity: 'info',
      message: `The types of event in ${column} weigh: ${weights.join(', ')}${types.length > LISTED_TYPES ? ' and so on' : ''}.${note} Change that with ${setting('data.eventWeights')}, and choose the types that count as hits with ${setting('data.hitEvents')}.`,
    });
  }
  const against = types.filter(({ weight }) => weight < 0);
  if (against.length > 0) {
    const rows = against.reduce((sum, { count }) => sum + count, 0);
    const message = `Took ${countOf(rows, 'row')} of ${namesOf(against)} as speaking against the item. Such a pair is no positive and no hit, unless the user buys or likes the item later.`;
    findings.push({ code: 'negative-events', severity: 'info', message });
  }
  const keys = new Set(types.map(({ type }) => typeKey(type)));
  const asked = { eventWeights: Object.keys(spec.eventWeights ?? {}), hitEvents: spec.hitEvents };
  for (const name of ['eventWeights', 'hitEvents'] as const) {
    const absent = asked[name]?.filter((type) => !keys.has(typeKey(type))) ?? [];
    if (absent.length === 0) continue;
    const message = `${setting(`data.${name}`)} names ${quoteAll(absent)}, which no row read from ${basename(table.file)} has. Its types are ${namesOf(types)}.`;
    findings.push({ code: 'absent-event-types', severity: 'warning', message });
  }
  return findings;
}
