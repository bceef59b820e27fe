import type { Finding } from '../../protocol/findings';
import { formatNumber, formatPercent } from '../../protocol/format';
import type { Evaluation } from '../../protocol/reports';
import { gapsBetween, type Scores } from '../metrics/scorecard';

/** The same lists with and without the rules: what the rules cost, and a finding that says so. */
export function costOfRules(
  ruled: Scores,
  free: Scores,
  k: number,
): Pick<Evaluation, 'withoutRules' | 'findings'> {
  const gap = gapsBetween(ruled, free).find(({ metric }) => metric === 'ndcg');
  const [within, without] = [ruled.metrics.ndcg, free.metrics.ndcg];
  if (typeof within !== 'number' || typeof without !== 'number') return { findings: [] };
  const share = formatPercent(Math.abs(within - without) / without, 0);
  const effect =
    gap && Math.abs(gap.difference) > gap.margin && without > 0
      ? `they ${gap.difference < 0 ? 'cost' : 'gain'} ${share}`
      : 'the difference may be chance';
  const finding: Finding = {
    code: 'cost-of-rules',
    severity: 'info',
    message: `NDCG@${k} is ${formatNumber(within)} under the rules and ${formatNumber(without)} without them: ${effect}. The baselines obey the rules too.`,
  };
  return { withoutRules: free.metrics, findings: [finding] };
}
