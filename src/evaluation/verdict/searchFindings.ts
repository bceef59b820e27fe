// What is worth saying about a grid search.
import { PARAMETERS, type Grid } from '../../protocol/algorithms';
import { METRICS, type MetricName } from '../../protocol/experimentDefaults';
import type { Finding } from '../../protocol/findings';
import { countOf, formatNumber } from '../../protocol/format';
import type { Candidate } from '../../protocol/reports';
import { isTied } from '../../protocol/standing';
import type { Axis, GridPlan } from '../search/grid';

export function searchVerdict(
  candidates: Candidate[],
  best: Candidate,
  metric: MetricName,
): string {
  const rivals = candidates.filter((other) => other !== best && other.mean !== null);
  const tied = rivals.filter((other) => isTied(other, best));
  const who = best.untuned ? 'The untuned model' : 'The winner';
  const score = `${who} has a validation ${METRICS[metric].label} of ${formatNumber(best.mean)}`;
  if (rivals.length === 0) return `${score}, and no rival.`;
  if (tied.length === 0) return `${score}, clearly better than every other candidate.`;
  const untuned = tied.some((other) => other.untuned) ? ', the untuned model among them' : '';
  return `${score}, and is only tied with ${countOf(tied.length, 'other candidate')}${untuned}.`;
}

export function searchFindings(
  { grid, candidates: planned }: GridPlan,
  candidates: Candidate[],
  best: Candidate | null,
): Finding[] {
  const axes = best && !best.untuned ? (Object.entries(grid) as Axis[]) : [];
  const findings = axes.flatMap((axis) => (best && atEdge(grid, axis, best)) ?? []);
  const failed = candidates.filter(({ error }) => error !== undefined);
  if (failed.length > 0) {
    const message = `${countOf(failed.length, 'candidate')} failed. ${failed[0].error}`;
    findings.push({ code: 'candidates-failed', severity: 'warning', message });
  }
  if (!best) {
    const message = `The search was cancelled after ${candidates.length} of ${countOf(planned, 'candidate')}.`;
    findings.push({ code: 'search-cancelled', severity: 'info', message });
  }
  return findings;
}

function atEdge(grid: Grid, [name, values]: Axis, winner: Candidate): Finding | undefined {
  const range = PARAMETERS[name];
  const best = winner.params[name];
  if (!('min' in range) || typeof best !== 'number' || values.length < 2) return undefined;
  const sorted = values.map(Number).sort((a, b) => a - b);
  const isHighest = best === sorted.at(-1);
  if (!isHighest && best !== sorted[0]) return undefined;
  const doubled = Math.min(range.max, Math.max(range.min, isHighest ? best * 2 : best / 2));
  const beyond = range.kind === 'integer' ? Math.round(doubled) : doubled;
  if (beyond === best) return undefined;
  return {
    code: 'best-at-edge',
    severity: 'info',
    message: `The best ${name}, ${best}, is the ${isHighest ? 'highest' : 'lowest'} that was tried, so a better one may lie beyond it.`,
    action: {
      label: `Also try ${name} ${beyond}`,
      patch: { tuning: { grid: { ...grid, [name]: [...sorted, beyond].sort((a, b) => a - b) } } },
    },
  };
}
