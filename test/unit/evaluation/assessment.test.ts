import { expect, it } from 'vitest';
import { assess } from '../../../src/evaluation/assessment';
import { parseExperiment } from '../../../src/protocol/experiment';

const assessed = ({ own, mean, bias, testRows = 1000 }) =>
  assess({
    experiment: parseExperiment({ data: { file: 'ratings.csv' } }),
    params: {},
    predictsRatings: true,
    metrics: { rmse: own },
    baselines: { mean: { rmse: mean }, bias: { rmse: bias } },
    differences: ['mean', 'bias'].map((baseline) => ({ baseline, metric: 'rmse', margin: 0.01 })),
    testRows,
    coldRows: 0,
    trainRmse: null,
    medianItemCount: null,
  });

it.each([
  [{ own: 0.9, mean: 1.2, bias: 1 }, '10.0% better than user and item biases alone'],
  [{ own: 0.9, mean: 1, bias: 1.2 }, '10.0% better than always predicting the mean'],
  [{ own: 1.005, mean: 1, bias: 1.2 }, 'not clearly different from always predicting the mean'],
  [{ own: 1.1, mean: 1, bias: 0.9 }, '10.0% worse than always predicting the mean'],
])('never flatters a model by its choice of baseline: %o', (errors, verdict) => {
  expect(assessed(errors).verdict).toContain(verdict);
});

it('warns of a score from under 30 rows', () => {
  const codesAt = (testRows) =>
    assessed({ own: 0.5, mean: 1.2, bias: 1, testRows }).findings.map(({ code }) => code);
  expect([codesAt(29), codesAt(30)]).toEqual([['few-test-rows'], []]);
});
