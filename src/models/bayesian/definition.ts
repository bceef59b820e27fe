import { MAX_ITER, RANK, RATING_OUTPUT, type AlgorithmDefinition } from '../../protocol/parameters';

export const BAYESIAN_ALS = {
  label: 'Bayesian ALS',
  help: 'Averages many plausible factorisations. The most accurate for ratings, with nothing to tune.',
  needs: 'ratings',
  parameters: {
    rank: { ...RANK, explicit: 16 },
    maxIter: { ...MAX_ITER, explicit: 200 },
    ...RATING_OUTPUT,
  },
  quickGrid: () => ({ rank: [8, 16, 32] }),
} as const satisfies AlgorithmDefinition;
