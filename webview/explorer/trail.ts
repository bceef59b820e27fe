// Where the side panel has been, oldest first. The last entry is where it is.
import type { Focus } from '../../src/protocol/pageApi';

const LONGEST_TRAIL = 50;

export function visit(trail: Focus[], focus: Focus): Focus[] {
  if (JSON.stringify(trail.at(-1)) === JSON.stringify(focus)) return trail;
  return [...trail, focus].slice(-LONGEST_TRAIL);
}

/** A tab that is named alone opens on the user or item that it last showed. */
export function destination(trail: Focus[], focus: Focus): Focus {
  if ('userId' in focus || 'itemId' in focus) return focus;
  return trail.findLast(({ tab }) => tab === focus.tab) ?? focus;
}
