import { describe, expect, it } from 'vitest';
import { bestCandidate, heatMapLayout, heatOf, pointKey } from '../../../webview/tuning/heatMaps';

const candidates = [0.9, null, 7, 0.8].map((mean, rank) => ({ params: { rank }, mean }));

describe('the heat map', () => {
  it('puts the parameters that vary on its axes, and makes a map for each value of the rest', () => {
    const layout = heatMapLayout({
      rank: [8],
      regParam: [1, 2],
      maxIter: [5, 10],
      solver: ['cg', 'cholesky'],
    });
    expect([layout.rows.name, layout.columns.name]).toEqual(['regParam', 'maxIter']);
    expect(layout.maps).toEqual([
      { solver: 'cg', rank: 8 },
      { solver: 'cholesky', rank: 8 },
    ]);
  });

  it('is one row for one parameter, and nothing for none', () => {
    expect(heatMapLayout({ rank: [1, 2] })).toEqual({
      columns: { name: 'rank', values: [1, 2] },
      maps: [{}],
    });
    expect(heatMapLayout({})).toBeUndefined();
  });

  it('finds a cell whatever the order of its parameters', () => {
    expect(pointKey({ rank: 1, alpha: 2 })).toBe(pointKey({ alpha: 2, rank: 1 }));
    expect(pointKey({ rank: 1, alpha: 2 })).not.toBe(pointKey({ rank: 2, alpha: 1 }));
  });

  it('never takes a failed candidate for the best', () => {
    expect(bestCandidate('rmse', candidates).mean).toBe(0.8);
    expect(bestCandidate('ndcg', candidates).mean).toBe(7);
    expect(bestCandidate('rmse', [candidates[1]])).toBeUndefined();
  });

  it('keeps good scores apart beside a wild one', () => {
    expect([0.8, 0.9, 7].map(heatOf('rmse', candidates))).toEqual([1, 0.5, 0]);
  });
});
