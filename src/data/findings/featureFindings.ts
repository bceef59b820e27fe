import { basename } from 'node:path';
import type { DataSpec } from '../../protocol/experiment';
import {
  featureKey,
  featureLabel,
  LEFT_OUT,
  type FeatureReport,
  type Leak,
} from '../../protocol/featureReport';
import { switchOf } from '../../protocol/featureSwitches';
import type { Finding } from '../../protocol/findings';
import {
  countOf,
  formatBytes,
  formatCount,
  formatList,
  formatPercent,
} from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { JoinedCells } from '../features/attributes';
import type { Outcome } from '../features/buildFeatures';
import { LIMITS } from '../limits';
import { SIDES } from '../sideTables/sideTable';
import { nameOf } from '../tables/neighbours';
import { quote, quoteAll } from './wording';

/** Nearly every real column has a gap or two. */
const NOTABLE_GAPS = 0.01;
/** Among fewer rows, it is no surprise that no value comes twice. */
const NOTABLE_ROWS = 20;
const MOST_NAMED = 8;

/** About the columns of one table, or with no `cells`, about titles and categories in `spec.file`. */
export function featureFindings(
  outcomes: Outcome[],
  cells: JoinedCells | null,
  spec: DataSpec,
): Finding[] {
  if (outcomes.length === 0) return [];
  const file = cells ? nameOf(cells.reader.table) : basename(spec.file);
  const reports = outcomes.map(({ report }) => report);
  return [
    ...leakFindings(reports, file, spec),
    ...unusedFindings(outcomes, file, spec),
    ...(cells ? [...gapFindings(outcomes, cells, file), ...widthFindings(cells, file)] : []),
    ...outcomes.flatMap(({ report, allTerms }): Finding[] => {
      if (allTerms === undefined) return [];
      const message = `In ${file}, ${columnOf(report)} has ${formatCount(allTerms)} distinct ${report.kind === 'category' ? 'values' : report.kind}. Only the commonest ${formatCount(report.width)} are features.`;
      return [{ code: 'feature-vocabulary', severity: 'info', message }];
    }),
  ];
}

function columnOf(report: FeatureReport): string {
  const label = featureLabel(report);
  return label === report.name ? quote(label) : label;
}

function listed<T>(entries: T[], describe: (entry: T) => string): string {
  const more = entries.length - MOST_NAMED;
  return formatList([
    ...entries.slice(0, MOST_NAMED).map(describe),
    ...(more > 0 ? [`${more} more`] : []),
  ]);
}

function leakFindings(reports: FeatureReport[], file: string, spec: DataSpec): Finding[] {
  const { noun } = SIDES[reports[0].table];
  const signs: Record<Leak, string> = {
    'leak-by-name': 'named like a summary of the ratings',
    'leak-by-mean': `in step with each ${noun}'s mean rating`,
    'leak-by-count': `in step with a count of each ${noun}'s ratings`,
    'leak-by-spread': `in step with the spread of each ${noun}'s ratings`,
    'leak-by-time': `in step with the time of each ${noun}'s last rating`,
    'leak-by-list': 'a record of who rated what',
  };
  const describe = (columns: FeatureReport[]): string => {
    const clauses = Object.entries(signs).flatMap(([leak, sign]) => {
      const own = columns.filter((column) => column.leak === leak);
      return own.length > 0
        ? `${listed(own, columnOf)} ${own.length > 1 ? 'are' : 'is'} ${sign}`
        : [];
    });
    return `In ${file}, ${clauses.join('; ')}.`;
  };
  const dropped = reports.filter(({ leak, leftOut }) => leak && leftOut === leak);
  const kept = reports.filter(({ leak, leftOut }) => leak && leftOut === null);
  const findings: Finding[] = [];
  if (dropped.length > 0) {
    findings.push({
      code: 'feature-leak',
      severity: 'info',
      message: `${describe(dropped)} A column that was computed from the ratings would leak test rows, so ${dropped.length > 1 ? 'these are' : 'it is'} left out of the features. To use one that was not, name it in ${setting('data.keepFeatures')}.`,
    });
  }
  if (kept.length > 0) {
    const skipFeatures = [...(spec.skipFeatures ?? []), ...kept.map(featureKey)];
    findings.push({
      code: 'feature-leak-kept',
      severity: 'warning',
      message: `${describe(kept)} ${setting('data.keepFeatures')} keeps ${kept.length > 1 ? 'them' : 'it'} among the features. If a feature was computed from these ratings, the scores are better than they will be in use.`,
      action: {
        label: kept.length > 1 ? 'Leave them out' : 'Leave it out',
        patch: { data: { skipFeatures } },
      },
    });
  }
  return findings;
}

/** What is plainly no feature, such as a link, is mentioned only if the user asked for it. */
function unusedFindings(outcomes: Outcome[], file: string, spec: DataSpec): Finding[] {
  const unused = outcomes.flatMap(({ report, filled }) => {
    const { leftOut } = report;
    if (leftOut === null || leftOut === 'switched-off') return [];
    const isDistinct = leftOut === 'codes' || leftOut === 'no-repeats';
    const isNotable = leftOut === 'too-large' || (isDistinct && filled >= NOTABLE_ROWS);
    if (!isNotable && switchOf(report, spec) !== 'on') return [];
    return `${columnOf(report)} (${LEFT_OUT[leftOut].toLowerCase()})`;
  });
  if (unused.length === 0) return [];
  const message = `In ${file}, models cannot learn from ${listed(unused, String)}.`;
  return [{ code: 'feature-unusable', severity: 'info', message }];
}

function gapFindings(outcomes: Outcome[], { places }: JoinedCells, file: string): Finding[] {
  const rows = places.filter((place) => place >= 0).length;
  const gappy = outcomes.filter(({ matrix, gaps }) => matrix && gaps >= NOTABLE_GAPS * rows);
  if (gappy.length === 0) return [];
  const { table } = gappy[0].report;
  const shares = listed(
    gappy,
    ({ report, gaps }) => `${columnOf(report)} (${formatPercent(gaps / rows, 0)})`,
  );
  const message = `In ${file}, values are missing or unreadable in ${shares}. Those ${table} are kept, with whatever else is known of them.`;
  return [{ code: 'feature-missing', severity: 'info', message }];
}

function widthFindings({ reader, details }: JoinedCells, file: string): Finding[] {
  const taken = new Set(details);
  const names = reader.unread.filter((at) => !taken.has(at)).map((at) => reader.table.columns[at]);
  if (names.length === 0) return [];
  const message = `${file} has more than the limit of ${countOf(LIMITS.sideColumns, 'column')} or ${formatBytes(LIMITS.sideBytes)} of cells. These were not read: ${quoteAll(names)}.`;
  return [{ code: 'feature-columns', severity: 'warning', message }];
}
