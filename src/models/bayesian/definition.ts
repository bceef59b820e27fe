import { MAX_ITER, RANK, RATING_OUTPUT, type AlgorithmDefinition } from '../../protocol/parameters';

const ADDED = { explicit: true, formerly: false } as const;

export const BAYESIAN_ALS = {
  label: 'Bayesian ALS',
  help: 'Averages many plausible factorisations. The most accurate for ratings, with nothing to tune.',
  needs: 'ratings',
  parameters: {
    rank: { ...RANK, explicit: 16 },
    maxIter: { ...MAX_ITER, explicit: 200 },
    correlated: {
      kind: 'boolean',
      label: 'Correlated factors',
      help: 'Learn how the factors vary together, and not only how much each one varies. It needs more data.',
      explicit: false,
      formerly: true,
    },
    useFeatures: {
      kind: 'boolean',
      label: 'Learn from features',
      help: 'Let the columns of the catalogue and the user table say what to expect of an item or a user.',
      ...ADDED,
    },
    useWhoRated: {
      kind: 'boolean',
      label: 'Learn from who rated what',
      help: 'Let the choice of what to rate say something about taste, whatever the ratings were.',
      ...ADDED,
    },
    useTime: {
      kind: 'boolean',
      label: 'Learn from time',
      help: 'Follow how high each user rates from minute to minute and from month to month.',
      ...ADDED,
    },
    newItems: {
      kind: 'choice',
      choices: ['obscure', 'typical'],
      label: 'Unrated items',
      help: 'Expect an item without ratings to be like the least rated, or like the average item that gets rated.',
      explicit: 'auto',
      formerly: 'obscure',
      afterFit: true,
    },
    ...RATING_OUTPUT,
  },
  quickGrid: () => ({ rank: [8, 16, 32] }),
} as const satisfies AlgorithmDefinition;
