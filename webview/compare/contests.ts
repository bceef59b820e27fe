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
    // Older reports name only the winning algorithm, and have one row for each.
    const winner = report.leaderboard.find(
      ({ algorithm, wins }) => wins?.includes(contest.metric) ?? algorithm === report[pick],
    );
    return winner ? [{ ...contest, winner }] : [];
  });
}
