// The weights and hits that the table of event types shows, and what a change to one does.
import type { EventType } from '../../src/protocol/datasetReport';
import type { DataSpec } from '../../src/protocol/experiment';
import { applyPatch } from '../../src/protocol/findings';

export interface EventDraft {
  types: EventType[];
  /** The settings with which `types` were read. */
  data: DataSpec;
  draft: DataSpec;
}

export function givenWeight({ eventWeights = {} }: DataSpec, type: string): number | undefined {
  return Object.hasOwn(eventWeights, type) ? eventWeights[type] : undefined;
}

export function weightOf(draft: DataSpec, { type, weight }: EventType): number {
  return givenWeight(draft, type) ?? weight;
}

export function hitsOf({ types, data, draft }: EventDraft): string[] {
  const { hitEvents = [] } = draft;
  // Settings may spell a type otherwise than the file does, and only the reader can match them.
  const isAsRead = JSON.stringify(hitEvents) === JSON.stringify(data.hitEvents);
  return types
    .filter((row) => weightOf(draft, row) > 0)
    .filter(
      ({ type, isHit }) =>
        hitEvents.length === 0 || hitEvents.includes(type) || (isAsRead && isHit),
    )
    .map(({ type }) => type);
}

export function withWeight(state: EventDraft, type: string, weight: number | null): DataSpec {
  const eventWeights = { ...levelWeights(state), [type]: weight };
  return applyPatch({ data: state.draft }, { data: { eventWeights } }).data;
}

export function withHit(state: EventDraft, type: string, isHit: boolean): DataSpec {
  const { types, draft } = state;
  const hits = [...hitsOf(state).filter((other) => other !== type), ...(isHit ? [type] : [])];
  const areAll = hits.length === types.filter((row) => weightOf(draft, row) > 0).length;
  const patch = { eventWeights: levelWeights(state), hitEvents: areAll ? null : hits };
  return applyPatch({ data: draft }, { data: patch }).data;
}

/** Defaults that are all 1 may hold only while nothing is set, so the first change writes them down. */
function levelWeights({ types, draft }: EventDraft): DataSpec['eventWeights'] {
  const positive = types.filter(({ weight }) => weight > 0);
  if (draft.eventWeights ?? positive.some(({ weight }) => weight !== 1)) return undefined;
  return Object.fromEntries(positive.map(({ type }) => [type, 1]));
}
