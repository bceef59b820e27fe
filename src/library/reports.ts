// The engine's reports, cut to what the library promises. They are copies, since a held model
// shares the originals.
import type { Finding } from '../protocol/findings';
import type { CompareReport, TrainReport } from '../protocol/reports';
import type * as api from './api';

export function toFinding({ code, severity, message }: Finding): api.Finding {
  return { code, severity, message };
}

export function toReport(report: TrainReport): api.Report {
  const { algorithm, params, metrics, baselines, verdict, findings } = structuredClone(report);
  return { algorithm, params, metrics, baselines, verdict, findings: findings.map(toFinding) };
}

export function toComparison(report: CompareReport): api.Comparison {
  const { bestForRatings, bestForLists, verdict, findings } = report;
  const leaderboard = report.leaderboard.map(({ algorithm, params, metrics, error }) => ({
    algorithm,
    params,
    metrics,
    ...(error !== undefined && { error }),
  }));
  return { leaderboard, bestForRatings, bestForLists, verdict, findings: findings.map(toFinding) };
}
