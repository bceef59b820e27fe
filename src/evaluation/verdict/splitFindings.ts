// What a score on this split can and cannot be taken to mean.
import type { Reading } from '../../protocol/datasetReport';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount, formatPercent } from '../../protocol/format';
import type { SplitSummary } from '../../protocol/reports';
import { isRandom } from '../../protocol/splits';

export interface SplitFacts {
  split: SplitSummary;
  reading: Reading;
  includeSeen: boolean;
  testRows: number;
  /** Held-out pairs that are training pairs too. */
  heldOutRepeats: number;
  /** The share of all events that repeat an earlier one of the same user and item. */
  repeatShare: number;
  rankedUsers: number;
  eligibleUsers: number;
  /** Whether the lists were scored without the new items that the model would put in them. */
  leftOutNewItems?: boolean;
}

/** With fewer, the margins' normal approximation is not to be trusted either. */
const FEWEST_TEST_ROWS = 30;
const COMMON_REPEATS = 0.05;

export function splitFindings(facts: SplitFacts): Finding[] {
  if (facts.testRows === 0) return [];
  const checks = [
    fewTestRows,
    randomSplitOfLog,
    laterEvents,
    newItemsOnly,
    newItemsLeftOut,
    testOverlap,
    repeats,
    sampledUsers,
  ];
  return checks.flatMap((check) => check(facts) ?? []);
}

function fewTestRows({ testRows }: SplitFacts): Finding | undefined {
  if (testRows >= FEWEST_TEST_ROWS) return undefined;
  const message = `The scores rest on ${countOf(testRows, 'test row')}, so they are mostly chance.`;
  return { code: 'few-test-rows', severity: 'warning', message };
}

function randomSplitOfLog({ split, reading }: SplitFacts): Finding | undefined {
  if (!isRandom(split) || reading.feedback === 'ratings' || reading.timeCol === null)
    return undefined;
  return {
    code: 'random-split-of-log',
    severity: 'warning',
    message:
      'This log has times, and was split at random, so the model learned from events that came after those it is scored on. It is likely to do worse in real use.',
    action: { label: 'Split by time', patch: { split: { method: 'time' } } },
  };
}

function laterEvents({ split }: SplitFacts): Finding | undefined {
  if (split.method !== 'leave-last-out') return undefined;
  const message =
    "Leave-last-out holds out each user's latest event, and lets other users' later events into training. The scores may be higher than in real use.";
  return { code: 'later-events-in-training', severity: 'info', message };
}

function newItemsOnly({ split }: SplitFacts): Finding | undefined {
  if (split.method !== 'new-items') return undefined;
  const message =
    'The lists that were scored hold only the new items, so their scores cannot be set beside those of lists from the whole catalogue.';
  return { code: 'new-items-only', severity: 'info', message };
}

function newItemsLeftOut({ leftOutNewItems }: SplitFacts): Finding | undefined {
  if (!leftOutNewItems) return undefined;
  return {
    code: 'new-items-left-out',
    severity: 'info',
    message:
      'This model also lists items that nobody has chosen yet. Those cannot be among the test rows, so its lists were scored without them.',
    action: {
      label: 'Score new items',
      patch: { split: { method: 'new-items', validation: 'random' } },
    },
  };
}

function testOverlap({ split, includeSeen, heldOutRepeats }: SplitFacts): Finding | undefined {
  if (split.method !== 'file' || includeSeen || heldOutRepeats === 0) return undefined;
  const message = `Left out ${countOf(heldOutRepeats, 'row')} of the test file whose user-item pair is in the training file too: a model must not be scored on what it has seen.`;
  return { code: 'test-overlap', severity: 'warning', message };
}

function repeats(facts: SplitFacts): Finding | undefined {
  const { split, reading, includeSeen, testRows, heldOutRepeats, repeatShare } = facts;
  const byTime = reading.timeCol === null ? undefined : { split: { method: 'time' as const } };
  if (includeSeen && isRandom(split)) {
    return {
      code: 'no-repeats-held-out',
      severity: 'warning',
      message:
        "A random split keeps the repeats of a user and item together, so none of a user's own items can be a hit.",
      action: byTime && { label: 'Split by time', patch: byTime },
    };
  }
  const heldOutShare = heldOutRepeats / (testRows + heldOutRepeats);
  const share = isRandom(split) ? repeatShare : heldOutShare;
  if (includeSeen || reading.feedback === 'ratings' || share < COMMON_REPEATS) return undefined;
  const howCommon = isRandom(split)
    ? `${formatPercent(share, 0)} of the events repeat an item that the user already had`
    : `${formatPercent(share, 0)} of the held-out pairs are items that the user already had`;
  const patch = isRandom(split) ? byTime : {};
  return {
    code: 'common-repeats',
    severity: 'info',
    message: `${howCommon}. These lists hold only new items, and repeats are not scored.`,
    action: patch && { label: 'Count repeats as hits', patch: { ...patch, includeSeen: true } },
  };
}

function sampledUsers({ rankedUsers, eligibleUsers }: SplitFacts): Finding | undefined {
  if (rankedUsers === 0 || rankedUsers === eligibleUsers) return undefined;
  const message = `Ranking metrics are over an even sample of ${formatCount(rankedUsers)} of the ${formatCount(eligibleUsers)} users, the same for every model.`;
  return { code: 'ranking-sampled', severity: 'info', message };
}
