import { expect, it } from 'vitest';
import { whatMattered } from '../../../src/evaluation/verdict/autoFindings';

it.each([
  [0.79, 'was 1.2% better than'],
  [0.7999, 'tied with'],
])('says of a blend of ratings at %s that it %s its best member', (validation, words) => {
  const row = { params: {}, metric: 'rmse', seconds: 1, finishedAt: 1 };
  const leaderboard = [
    { ...row, algorithm: 'als', validation: 0.9, margin: 0.01 },
    { ...row, algorithm: 'bayesian-als', validation: 0.8, margin: 0.002 },
    { ...row, algorithm: 'stack', validation, chosen: true },
  ];
  expect(whatMattered(leaderboard)).toContain(`a blend of 2 models ${words} Bayesian ALS`);
});
