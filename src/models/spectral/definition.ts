import { always, RANK, type AlgorithmDefinition } from '../../protocol/parameters';
import {
  ACTIVITY_DAMPING,
  HISTORY_DAMPING,
  LIKED_ONLY,
  MEMORY,
  POPULARITY_DAMPING,
} from '../linear/definition';

export const SPECTRAL = {
  label: 'Spectral',
  help: "Smooths a user's items along the strongest patterns in the data (GF-CF). It suits large catalogues.",
  signal: 'what similar users choose',
  reason: 'Chosen by people who also chose…',
  ranksOnly: true,
  parameters: {
    likedOnly: LIKED_ONLY,
    rank: { ...RANK, ...always('auto') },
    activityDamping: ACTIVITY_DAMPING,
    memory: MEMORY,
    linearWeight: {
      kind: 'number',
      min: 0,
      max: 100,
      label: 'Linear weight',
      help: 'How much the finer patterns count, beyond the strongest that the rank keeps.',
      ...always('auto'),
      afterFit: true,
    },
    popularityDamping: POPULARITY_DAMPING,
    historyDamping: { ...HISTORY_DAMPING, ...always(0.25) },
  },
  quickGrid: () => ({ rank: [16, 64, 256], linearWeight: [0.4, 1] }),
} as const satisfies AlgorithmDefinition;
