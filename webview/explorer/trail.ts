// Where the side panel has been, oldest first. The last entry is where it is.
import type { Focus } from '../../src/protocol/pageApi';

const LONGEST_TRAIL = 50;

export function visit(trail: Focus[], focus: Focus): Focus[] {
  if (JSON.stringify(trail.at(-1)) === JSON.stringify(focus)) return trail;
  return [...trail, focus].slice(-LONGEST_TRAIL);
}

/** A tab opens on the user or item that it last showed. */
export function lastVisit(trail: Focus[], tab: Focus['tab']): Focus {
  return trail.findLast((focus) => focus.tab === tab) ?? { tab };
}
