import { always, type AlgorithmDefinition } from '../../protocol/parameters';

const halfLife = {
  kind: 'number',
  min: 1e-6,
  max: 1e6,
  label: 'Half-life',
  leading: true,
  help: 'The days after which an event counts half as much.',
  ...always('auto'),
} as const;

export const TRENDING = {
  label: 'Trending',
  help: 'A baseline: the items with the most events lately, for everyone.',
  signal: 'recency',
  reason: 'Popular lately',
  needs: 'times',
  ranksOnly: true,
  parameters: { halfLife },
} as const satisfies AlgorithmDefinition;

export const REPEAT = {
  label: 'Own items',
  help: "A baseline: each user's own items, the most frequent and most recent first.",
  signal: 'repeat buying',
  reason: 'Had it before',
  needs: 'repeats',
  ranksOnly: true,
  parameters: { halfLife },
} as const satisfies AlgorithmDefinition;
