import { always, REG_PARAM, type AlgorithmDefinition } from '../../protocol/parameters';
import { LIKED_ONLY } from '../linear/definition';

export const ATTRIBUTES = {
  label: 'User attributes',
  help: 'Learns what users with each attribute choose, so it can recommend to users who have no history.',
  signal: "the users' attributes",
  reason: 'Popular with users like this one',
  needs: 'attributes',
  serves: 'new-users',
  ranksOnly: true,
  parameters: {
    likedOnly: { ...LIKED_ONLY, afterFit: true },
    regParam: { ...REG_PARAM, ...always('auto') },
  },
  quickGrid: () => ({ regParam: [1, 3, 10, 30, 100, 300] }),
} as const satisfies AlgorithmDefinition;
