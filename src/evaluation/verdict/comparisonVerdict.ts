import { ALGORITHMS, type AlgorithmName } from '../../protocol/algorithms';
import { METRICS } from '../../protocol/experimentDefaults';
import type { Finding } from '../../protocol/findings';
import { formatNumber } from '../../protocol/format';
import type { CompareReport, LeaderboardRow } from '../../protocol/reports';
import { outcomeAgainstWinner } from '../../protocol/standing';

const NAMES_SHOWN = 3;
const LIST = new Intl.ListFormat('en-GB');

/** Which algorithm to use for what, and where the test rows do not bear the choice out. */
export function comparisonVerdict(
  report: Pick<CompareReport, 'leaderboard' | 'bestForRatings' | 'bestForLists'>,
  k: number,
): { verdict: string; ties: Finding[] } {
  const contests = [
    advice(report.leaderboard, report.bestForRatings, 'rmse', 'for predicting ratings'),
    advice(report.leaderboard, report.bestForLists, 'ndcg', `for top-${k} lists`),
  ].filter((contest) => contest !== null);
  if (contests.length === 0)
    return { verdict: 'No algorithm could be scored on this split.', ties: [] };
  const use = `Use ${contests.map(({ choice }) => choice).join(', and ')}.`;
  const ties = contests.flatMap(({ doubt }) => doubt ?? []);
  return { verdict: [use, ...ties.map(({ message }) => message)].join(' '), ties };
}

function advice(
  rows: LeaderboardRow[],
  algorithm: AlgorithmName | null,
  metric: 'rmse' | 'ndcg',
  purpose: string,
): { choice: string; doubt?: Finding } | null {
  const winner = rows.find((row) => row.algorithm === algorithm);
  if (!winner) return null;
  const { label } = ALGORITHMS[winner.algorithm];
  const choice = `${label} ${purpose} (${METRICS[metric].label} ${formatNumber(winner.metrics[metric])})`;
  const [ahead, level] = (['better', 'level'] as const).map((outcome) =>
    rows.filter((row) => row !== winner && outcomeAgainstWinner(row, winner, metric) === outcome),
  );
  const subject = `${purpose[0].toUpperCase()}${purpose.slice(1)}, ${label}`;
  if (ahead.length > 0) {
    const message = `${subject} won on the validation rows, but ${namesOf(ahead)} did clearly better on the test rows.`;
    return { choice, doubt: { code: 'winner-overtaken', severity: 'warning', message } };
  }
  if (level.length === 0) return { choice };
  const message = `${subject} is only tied with ${namesOf(level)}.`;
  return { choice, doubt: { code: 'tie', severity: 'info', message } };
}

function namesOf(rows: LeaderboardRow[]): string {
  const names = rows.map(({ algorithm }) => ALGORITHMS[algorithm].label);
  if (names.length <= NAMES_SHOWN + 1) return LIST.format(names);
  return LIST.format([...names.slice(0, NAMES_SHOWN), `${names.length - NAMES_SHOWN} others`]);
}
