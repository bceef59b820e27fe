import { always, type AlgorithmDefinition } from '../../protocol/parameters';
import { HISTORY_DAMPING, LIKED_ONLY, MEMORY, POPULARITY_DAMPING } from '../linear/definition';

export const FOLLOWS = {
  label: 'Next item',
  help: "Recommends what people went on to choose after the user's latest items.",
  signal: 'the order of events',
  reason: 'Often chosen after…',
  needs: 'times',
  ranksOnly: true,
  parameters: {
    likedOnly: LIKED_ONLY,
    reach: {
      kind: 'number',
      min: 0.1,
      max: 1000,
      label: 'Reach',
      help: 'An item that comes g steps after another counts e^(−(g − 1) / reach) as following it.',
      ...always('auto'),
    },
    memory: MEMORY,
    popularityDamping: POPULARITY_DAMPING,
    historyDamping: { ...HISTORY_DAMPING, ...always(0.5) },
    hops: {
      kind: 'integer',
      min: 1,
      max: 4,
      label: 'Hops',
      help: 'With 2, it recommends what follows the items that follow, which reaches further in sparse data.',
      ...always(1),
      afterFit: true,
    },
  },
  quickGrid: () => ({ reach: [2, 5, 12], memory: [1.5, 4, 12] }),
} as const satisfies AlgorithmDefinition;
