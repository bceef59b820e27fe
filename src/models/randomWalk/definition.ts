import type { AlgorithmDefinition } from '../../protocol/parameters';
import {
  ACTIVITY_DAMPING,
  HISTORY_DAMPING,
  LIKED_ONLY,
  MEMORY,
  POPULARITY_DAMPING,
} from '../linear/definition';

export const RANDOM_WALK = {
  label: 'Random walk',
  help: "Walks from a user's items to their other users, and on to those users' items (RP3β). Quick, and good on sparse data.",
  signal: 'which items go together',
  reason: 'Often chosen together with…',
  ranksOnly: true,
  parameters: {
    likedOnly: { ...LIKED_ONLY, afterFit: true },
    memory: MEMORY,
    popularityDamping: POPULARITY_DAMPING,
    historyDamping: HISTORY_DAMPING,
    activityDamping: { ...ACTIVITY_DAMPING, afterFit: true },
  },
  quickGrid: () => ({ popularityDamping: [0, 0.2, 0.4, 0.6], historyDamping: [0.5, 1] }),
} as const satisfies AlgorithmDefinition;
