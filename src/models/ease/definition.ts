import { always, REG_PARAM, type AlgorithmDefinition } from '../../protocol/parameters';
import { ACTIVITY_DAMPING, LIKED_ONLY, MEMORY, POPULARITY_DAMPING } from '../linear/definition';

export const EASE = {
  label: 'EASE',
  help: 'A closed-form item-to-item model. Often the best for top-N lists; it predicts no ratings.',
  signal: 'which items go together',
  reason: 'Often chosen together with…',
  ranksOnly: true,
  parameters: {
    regParam: { ...REG_PARAM, ...always('auto') },
    maxItems: {
      kind: 'integer',
      min: 1,
      max: 20_000,
      label: 'Largest system',
      help: 'When there are more users and more items than this, only this many most-rated items are kept.',
      ...always(4000),
    },
    likedOnly: { ...LIKED_ONLY, formerly: true },
    activityDamping: { ...ACTIVITY_DAMPING, formerly: 0 },
    penaltyGrowth: {
      kind: 'number',
      min: 0,
      max: 2,
      label: 'Penalty growth',
      help: "An item's regularisation grows as its number of users to this power.",
      ...always(0),
      formerly: 0,
    },
    memory: { ...MEMORY, formerly: 0 },
    popularityDamping: { ...POPULARITY_DAMPING, formerly: 0 },
  },
  quickGrid: () => ({ regParam: [30, 100, 300, 1000] }),
} as const satisfies AlgorithmDefinition;
