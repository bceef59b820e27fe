// What is worth saying about a search for the best recommender.
import { ALGORITHMS, type ModelDescription } from '../../protocol/algorithms';
import type { Reading } from '../../protocol/datasetReport';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount, formatList, formatPercent } from '../../protocol/format';
import type { AutoRow, SplitSummary } from '../../protocol/reports';
import { modelLabel } from '../../protocol/runNames';
import { isCold } from '../../protocol/splits';
import { outcomeOf } from '../../protocol/standing';
import type { Newcomers } from '../auto/newcomers';

/** A member matters when it adds this share of the blend's score. */
const MATTERS_FROM = 0.02;
const SIGNALS_NAMED = 3;

/** What blending did for the ratings. */
function whatBlendingDid(rows: AutoRow[]): string {
  const blend = rows.find(({ algorithm }) => algorithm === 'stack');
  const members = rows.filter((row) => row !== blend && row.validation !== null);
  if (!blend?.validation) return '';
  const best = members.reduce((a, b) => (Number(b.validation) < Number(a.validation) ? b : a));
  if (!blend.chosen) return `No blend was better than ${modelLabel(best)}.`;
  const lead = formatPercent(1 - blend.validation / Number(best.validation));
  const isTie =
    outcomeOf('rmse', blend.validation - Number(best.validation), best.margin) === 'level';
  const standing = isTie ? 'tied with' : `was ${lead} better than`;
  return `On validation rows, a blend of ${countOf(members.length, 'model')} ${standing} ${modelLabel(best)}, the best alone.`;
}

/** How the lists' model was chosen, and what in the data it draws on. */
export function whatMattered(leaderboard: AutoRow[]): string {
  const rows = leaderboard.filter(
    ({ metric, validation }) => metric === 'ndcg' && validation !== null,
  );
  const winner = rows.find(({ chosen }) => chosen);
  const blend = rows.find(({ algorithm }) => algorithm === 'blend');
  if (!winner?.validation) return whatBlendingDid(leaderboard);
  if (winner !== blend) {
    const alone = blend ? 'No blend was clearly better than' : 'The best model for lists was';
    return `${alone} ${modelLabel(winner)}, which draws on ${ALGORITHMS[winner.algorithm].signal}.`;
  }
  // Gains are measured for the blend of all models only.
  if (rows.every(({ adds }) => adds === undefined)) {
    const [first, ...others] = winner.params.members ?? [];
    const served = others.map(
      ({ algorithm }) => ALGORITHMS[algorithm].serves?.replace('-', ' ') ?? '',
    );
    return `No blend was clearly better than ${modelLabel(first)}, which draws on ${ALGORITHMS[first.algorithm].signal}. It was joined by ${formatList(others.map(modelLabel))}, for the ${formatList(served)}.`;
  }
  const members = rows.filter((row) => row !== blend).sort((a, b) => (b.adds ?? 0) - (a.adds ?? 0));
  const least = MATTERS_FROM * winner.validation;
  const signals = members.flatMap(
    ({ algorithm, adds = 0 }) => (adds >= least && ALGORITHMS[algorithm].signal) || [],
  );
  const best = members.reduce((a, b) => (Number(b.validation) > Number(a.validation) ? b : a));
  const lead = best.validation
    ? `${formatPercent(winner.validation / best.validation - 1, 0)} `
    : '';
  const count = countOf(members.length, 'model');
  const mattered = [...new Set(signals)].slice(0, SIGNALS_NAMED).join(', then ');
  return `What mattered most: ${mattered}. On validation rows, a blend of ${count} was ${lead}better than ${modelLabel(best)}, the best alone.`;
}

interface Search {
  leaderboard: AutoRow[];
  tooCostly: ModelDescription[];
  stopped: boolean;
  newcomers: Newcomers;
  hiddenItems: number;
  split: SplitSummary;
  reading: Reading;
  hasCatalogue: boolean;
  experiment: Experiment;
}

export function autoFindings({
  leaderboard,
  tooCostly,
  stopped,
  newcomers,
  hiddenItems,
  split,
  reading,
  hasCatalogue,
  experiment,
}: Search): Finding[] {
  const findings: Finding[] = [];
  const note = (code: string, message: string, action?: Finding['action']): void =>
    void findings.push({ code, severity: 'info', message, ...(action && { action }) });
  if (stopped)
    note(
      'search-cancelled',
      `The search was stopped after ${countOf(leaderboard.length, 'model')}, and the best so far was kept.`,
    );
  if (tooCostly.length > 0) {
    const more =
      experiment.effort === 'thorough'
        ? undefined
        : { label: 'Search thoroughly', patch: { effort: 'thorough' as const } };
    note(
      'algorithm-skipped',
      `Left out as too much work at this size: ${formatList(tooCostly.map(modelLabel))}.`,
      more,
    );
  }
  for (const row of leaderboard)
    if (row.error) note('candidates-failed', `${modelLabel(row)} was left out. ${row.error}`);
  if (leaderboard.every(({ validation }) => validation === null))
    note(
      'too-little-data',
      'There is too little data to tell models apart, so the simplest was kept.',
    );
  if (experiment.goal === 'ratings') return findings;
  if (isCold(split.validation)) {
    const message = `This model was chosen for ${split.validation.replace('-', ' ')} alone. A search with random validation rows finds one that serves the others too.`;
    const action = {
      label: 'Search for everyone',
      patch: { split: { validation: 'random' } },
    } as const;
    return [...findings, { code: 'chosen-for-newcomers', severity: 'info', message, action }];
  }
  if (hiddenItems > 0)
    note(
      'items-hidden',
      `The catalogue has ${countOf(newcomers['new-items'], 'item')} that nobody has chosen. To learn how high such items belong in a list, validation held out ${formatCount(hiddenItems)} of the others whole, and more rows of the rarely chosen.`,
    );
  if (reading.timeCol === null)
    note(
      'no-times',
      'The data has no times, so no model could use recency or the order of events.',
    );
  if (!hasCatalogue)
    note('no-catalogue', 'There is no catalogue, so no model could use titles or categories.');
  return findings;
}
