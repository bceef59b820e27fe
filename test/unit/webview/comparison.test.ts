import { describe, expect, it } from 'vitest';
import { parseExperiment } from '../../../src/protocol/experiment';
import { hardestDifference, standingOf } from '../../../webview/report/metrics';
import { scoredAlike, scoreLines, settingLines } from '../../../webview/runs/comparison';

function run(params, metrics, settings = {}) {
  const experiment = parseExperiment({ data: { file: '/ratings.csv' }, ...settings });
  return {
    kind: 'train',
    fingerprint: 'abc',
    experiment,
    report: { params, metrics, data: { ratings: 9 } },
  };
}

describe('runs side by side', () => {
  const runs = [
    run({ rank: 5, maxIter: 10 }, { rmse: 0.9, ndcg: 0.2 }),
    run({ rank: 9, maxIter: 10, alpha: 1 }, { rmse: 0.8, ndcg: 0.1 }),
  ];

  it('marks only the settings that differ, including one that a run lacks', () => {
    const marked = settingLines(runs).filter(({ differs }) => differs);
    expect(marked.map(({ label }) => label)).toEqual(['Rank', 'Alpha']);
  });

  it('knows which way each metric is better', () => {
    const best = scoreLines(runs).map(({ label, cells }) => [
      label,
      cells.findIndex(({ isBest }) => isBest),
    ]);
    expect(best).toEqual([
      ['RMSE', 1],
      ['NDCG@10', 0],
    ]);
  });

  it('notices runs that were scored on other rows', () => {
    expect(scoredAlike(runs)).toBe(true);
    expect(scoredAlike([runs[0], run({ coldStartStrategy: 'drop' }, {})])).toBe(false);
    expect(scoredAlike([runs[0], run({}, {}, { seed: 1 })])).toBe(false);
    expect(scoredAlike([runs[0], { ...runs[1], fingerprint: 'changed' }])).toBe(false);
  });
});

describe('a model beside its baselines', () => {
  it.each([
    ['rmse', -0.03, 'better'],
    ['rmse', 0.03, 'worse'],
    ['ndcg', 0.03, 'better'],
    ['ndcg', -0.005, 'level'],
  ])('%s differing by %d, give or take 0.01, is %s', (metric, difference, standing) => {
    expect(standingOf({ metric, difference, margin: 0.01 })).toBe(standing);
  });

  it('is judged by the baseline that is hardest to beat', () => {
    const differences = [
      { baseline: 'mean', metric: 'rmse', difference: -0.2 },
      { baseline: 'bias', metric: 'rmse', difference: 0.01 },
      { baseline: 'popular', metric: 'ndcg', difference: -0.5 },
    ];
    expect(hardestDifference('rmse', differences).baseline).toBe('bias');
  });
});
