import { expect, it } from 'vitest';
import { parseExperiment } from '../../../src/protocol/experiment';
import { applyPatch } from '../../../src/protocol/findings';

const data = { file: 'ratings.csv' };

it('fills in the defaults', () => {
  expect(parseExperiment({ data })).toMatchObject({
    algorithm: 'als',
    k: 10,
    split: { method: 'random', testFraction: 0.2 },
  });
});

it.each([
  [{ params: { rank: 0 } }, /params\.rank/],
  [{ params: { rnak: 5 } }, /rnak/],
  [{ tuning: { grid: { regParam: [-1] } } }, /tuning\.grid\.regParam/],
  [{ algorithm: 'ease', preset: 'spark' }, /preset is for ALS/],
  [{ split: { method: 'file' } }, /testFile/],
  [{ split: { cutoff: 'spring' } }, /not a date/],
])('refuses %o by name', (changes, message) => {
  expect(() => parseExperiment({ data, ...changes })).toThrow(message);
});

it('patches by merging, and removes on null', () => {
  const experiment = { data, preset: 'spark', params: { rank: 5, alpha: 2 } };
  expect(applyPatch(experiment, { preset: null, params: { alpha: null, maxIter: 3 } })).toEqual({
    data,
    params: { rank: 5, maxIter: 3 },
  });
});
