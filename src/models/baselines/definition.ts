import {
  BIAS_REG_PARAM,
  COLD_START_STRATEGY,
  RATING_OUTPUT,
  type AlgorithmDefinition,
} from '../../protocol/parameters';

export const BIAS = {
  label: 'Biases',
  help: 'A baseline: the mean, plus how high each user rates and each item is rated.',
  needs: 'ratings',
  parameters: { biasRegParam: { ...BIAS_REG_PARAM, leading: true }, ...RATING_OUTPUT },
  quickGrid: () => ({ biasRegParam: [1, 3, 10, 30] }),
} as const satisfies AlgorithmDefinition;

export const POPULAR = {
  label: 'Most popular',
  help: 'A baseline: the items with the most users, for everyone.',
  signal: 'overall popularity',
  reason: 'Popular overall',
  ranksOnly: true,
  parameters: {},
} as const satisfies AlgorithmDefinition;

export const MEAN = {
  label: 'Global mean',
  help: 'A baseline: the mean rating, for every user and item.',
  needs: 'ratings',
  parameters: { coldStartStrategy: COLD_START_STRATEGY },
} as const satisfies AlgorithmDefinition;
