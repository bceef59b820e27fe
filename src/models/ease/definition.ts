import { always, REG_PARAM, type AlgorithmDefinition } from '../../protocol/parameters';

export const EASE = {
  label: 'EASE',
  help: 'A closed-form item-to-item model. Often the best for top-N lists; it predicts no ratings.',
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
  },
  quickGrid: () => ({ regParam: [30, 100, 300, 1000] }),
} as const satisfies AlgorithmDefinition;
