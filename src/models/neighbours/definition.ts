import { LOG_COUNTS, RATING_OUTPUT, type AlgorithmDefinition } from '../../protocol/parameters';

const NEIGHBOURS = {
  kind: 'integer',
  min: 1,
  max: 5000,
  label: 'Neighbours',
  leading: true,
  help: 'How many nearest neighbours the model keeps for each item or user.',
} as const;

const COSINE = {
  centring: {
    kind: 'choice',
    choices: ['bias', 'mean', 'none'],
    label: 'Centring',
    help: 'Ratings only: what is taken off each rating before comparing, so that similarity reflects taste.',
    explicit: 'bias',
  },
  shrinkage: {
    kind: 'number',
    min: 0,
    max: 1e9,
    label: 'Shrinkage',
    leading: true,
    help: 'A similarity resting on n co-ratings is multiplied by n / (n + shrinkage).',
    explicit: 100,
    implicit: 10,
  },
  logCounts: LOG_COUNTS,
  ...RATING_OUTPUT,
} as const;

export const ITEM_COSINE = {
  label: 'Item cosine',
  help: 'Recommends items that were rated like those the user rated.',
  signal: 'which items go together',
  reason: 'Often chosen together with…',
  parameters: { neighbours: { ...NEIGHBOURS, explicit: 300, implicit: 100 }, ...COSINE },
  quickGrid: () => ({ neighbours: [50, 100, 300], shrinkage: [10, 100, 300] }),
} as const satisfies AlgorithmDefinition;

export const USER_COSINE = {
  label: 'User cosine',
  help: 'Recommends what users with similar ratings liked.',
  signal: 'what similar users choose',
  reason: 'Chosen by people who also chose…',
  parameters: {
    neighbours: { ...NEIGHBOURS, explicit: 200, implicit: 50 },
    similarityPower: {
      kind: 'number',
      min: 0,
      max: 16,
      label: 'Similarity power',
      help: 'Implicit feedback only: votes count by similarity to this power. Raise it with the neighbours, so that the nearest still lead.',
      implicit: 1,
      formerly: 1,
      afterFit: true,
    },
    ...COSINE,
  },
  quickGrid: () => ({ neighbours: [20, 50, 200], shrinkage: [10, 100, 300] }),
} as const satisfies AlgorithmDefinition;
