import { METRICS } from '../../protocol/experimentDefaults';
import type { Finding } from '../../protocol/findings';
import { formatList, formatNumber } from '../../protocol/format';
import type { LeaderboardRow } from '../../protocol/reports';
import { modelLabel } from '../../protocol/runNames';
import { outcomeAgainstWinner } from '../../protocol/standing';

const NAMES_SHOWN = 3;

/** Which algorithm to use for what, and where the test rows do not bear the choice out. */
export function comparisonVerdict(
  rows: LeaderboardRow[],
  k: number,
): { verdict: string; ties: Finding[] } {
  const contests = [
    advice(rows, 'rmse', 'for predicting ratings'),
    advice(rows, 'ndcg', `for top-${k} lists`),
  ].filter((contest) => contest !== null);
  if (contests.length === 0)
    return { verdict: 'No algorithm could be scored on this split.', ties: [] };
  const use = `Use ${contests.map(({ choice }) => choice).join(', and ')}.`;
  const ties = contests.flatMap(({ doubt }) => doubt ?? []);
  return { verdict: [use, ...ties.map(({ message }) => message)].join(' '), ties };
}

function advice(
  rows: LeaderboardRow[],
  metric: 'rmse' | 'ndcg',
  purpose: string,
): { choice: string; doubt?: Finding } | null {
  const winner = rows.find(({ wins }) => wins?.includes(metric));
  if (!winner) return null;
  const label = modelLabel(winner);
  const choice = `${label} ${purpose} (${METRICS[metric].label} ${formatNumber(winner.metrics[metric])})`;
  const [ahead, level] = (['better', 'level'] as const).map((outcome) =>
    rows.filter((row) => row !== winner && outcomeAgainstWinner(row, winner, metric) === outcome),
  );
  const subject = `On ${METRICS[metric].label}, ${label}`;
  if (ahead.length > 0) {
    const message = `${subject} won on the validation rows, but ${namesOf(ahead)} did clearly better on the test rows.`;
    return { choice, doubt: { code: 'winner-overtaken', severity: 'warning', message } };
  }
  if (level.length === 0) return { choice };
  const message = `${subject} is only tied with ${namesOf(level)}.`;
  return { choice, doubt: { code: 'tie', severity: 'info', message } };
}

function namesOf(rows: LeaderboardRow[]): string {
  const names = rows.map(modelLabel);
  if (names.length <= NAMES_SHOWN + 1) return formatList(names);
  return formatList([...names.slice(0, NAMES_SHOWN), `${names.length - NAMES_SHOWN} others`]);
}
