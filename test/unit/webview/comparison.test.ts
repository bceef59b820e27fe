import { describe, expect, it } from 'vitest';
import { parseExperiment } from '../../../src/protocol/experiment';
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
    expect(scoredAlike([runs[0], run({}, {}, { includeSeen: true })])).toBe(false);
  });

  it('goes by the split that was used', () => {
    const auto = run({}, {}, { split: { method: 'auto' } });
    const settledAs = (method) => ({ ...auto, report: { ...auto.report, split: { method } } });
    expect(scoredAlike([runs[0], settledAs('random')])).toBe(true);
    expect(scoredAlike([runs[0], settledAs('time')])).toBe(false);
  });
});
