import type { CompareReport, LeaderboardRow } from '../../src/protocol/reports';

const PURPOSES = [
  { pick: 'bestForRatings', purpose: 'predicting ratings', metric: 'rmse' },
  { pick: 'bestForLists', purpose: 'top-N lists', metric: 'ndcg' },
] as const;

export interface Contest {
  purpose: string;
  metric: 'rmse' | 'ndcg';
  winner: LeaderboardRow;
}

/** The questions that a comparison has an answer to. */
export function contestsIn(report: CompareReport): Contest[] {
  return PURPOSES.flatMap(({ pick, ...contest }) => {
    const winner = report.leaderboard.find(({ algorithm }) => algorithm === report[pick]);
    return winner ? [{ ...contest, winner }] : [];
  });
}
