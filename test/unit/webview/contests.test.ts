import { describe, expect, it } from 'vitest';
import { withBestSoFar } from '../../../webview/auto/contests';
import { contestsIn } from '../../../webview/compare/contests';
import { withRow } from '../../../webview/experiment/edits';

const als = (implicitPrefs, wins?) => ({ algorithm: 'als', params: { implicitPrefs }, wins });

describe('a comparison', () => {
  const picks = { bestForRatings: 'als', bestForLists: 'als' };
  const winnersOf = (leaderboard) =>
    contestsIn({ ...picks, leaderboard }).map(({ winner }) => winner);

  it('tells apart two winners of one algorithm', () => {
    const rows = [als(false, ['rmse']), als(true, ['ndcg'])];
    expect(winnersOf(rows)).toEqual(rows);
  });

  it("finds an older report's winners by their algorithm", () => {
    expect(winnersOf([{ algorithm: 'ease' }, als(false)])).toEqual([als(false), als(false)]);
  });

  it('trains a row as it was scored', () => {
    const trained = withRow({ data: { file: 'a.csv' }, goal: 'lists' }, als(true));
    expect([trained.params, trained.goal]).toEqual([{ implicitPrefs: true }, undefined]);
  });
});

describe('the best score so far', () => {
  it.each([
    ['ndcg', [2, 3, 3]],
    ['rmse', [2, 2, 1]],
  ])('follows the direction of %s, and skips a failure', (metric, best) => {
    const rows = [2, null, 3, 1].map((validation) => ({ metric, validation }));
    expect(withBestSoFar(rows).map((row) => row.best)).toEqual(best);
  });
});
