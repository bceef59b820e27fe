import { basename } from 'node:path';
import type { DataSpec } from '../../protocol/experiment';
import { featureKey, LEFT_OUT, type FeatureReport, type Leak } from '../../protocol/featureReport';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount, formatList, formatPercent } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { JoinedCells } from '../features/attributes';
import type { Outcome } from '../features/buildFeatures';
import { switchOf } from '../features/switches';
import { LIMITS } from '../limits';
import { SIDES } from '../sideTables/sideTable';
import { nameOf } from '../tables/neighbours';
import { quote, quoteAll } from './wording';

/** Nearly every real column has a gap or two. */
const NOTABLE_GAPS = 0.01;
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
    ...unusedFindings(reports, file, spec),
    ...(cells ? [...gapFindings(outcomes, cells, file), ...widthFindings(cells, file)] : []),
    ...outcomes.flatMap(({ report, allTerms }): Finding[] => {
      if (allTerms === undefined) return [];
      const message = `${quote(report.name)} in ${file} has ${formatCount(allTerms)} different values. The commonest ${formatCount(LIMITS.vocabulary)} are features.`;
      return [{ code: 'feature-vocabulary', severity: 'info', message }];
    }),
  ];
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
    'leak-by-name': 'is named like a summary of the ratings',
    'leak-by-mean': `agrees with each ${noun}'s mean rating`,
    'leak-by-count': `agrees with a count of each ${noun}'s ratings`,
  };
  const describe = (columns: FeatureReport[]): string =>
    `In ${file}, ${listed(columns, ({ name, leak }) => `${quote(name)} ${leak ? signs[leak] : ''}`)}.`;
  const dropped = reports.filter(({ leak, leftOut }) => leak && leftOut === leak);
  const kept = reports.filter(({ leak, leftOut }) => leak && leftOut === null);
  const findings: Finding[] = [];
  if (dropped.length > 0) {
    findings.push({
      code: 'feature-leak',
      severity: 'info',
      message: `${describe(dropped)} Such a column would leak test rows, so it is left out of the features. If it was not computed from these ratings, name it in ${setting('data.keepFeatures')}.`,
    });
  }
  if (kept.length > 0) {
    const skipFeatures = [...(spec.skipFeatures ?? []), ...kept.map(featureKey)];
    findings.push({
      code: 'feature-leak-kept',
      severity: 'warning',
      message: `${describe(kept)} It is a feature because of ${setting('data.keepFeatures')}. If it was computed from these ratings, the scores are better than they will be in use.`,
      action: { label: 'Leave it out', patch: { data: { skipFeatures } } },
    });
  }
  return findings;
}

/** What is plainly no feature, such as a link, is mentioned only if the user asked for it. */
function unusedFindings(reports: FeatureReport[], file: string, spec: DataSpec): Finding[] {
  const unused = reports.flatMap(({ leftOut, ...column }) =>
    leftOut === 'codes' || leftOut === 'too-large' || (leftOut && switchOf(column, spec) === 'on')
      ? `${quote(column.name)} (${LEFT_OUT[leftOut].toLowerCase()})`
      : [],
  );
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
    ({ report, gaps }) => `${quote(report.name)} (${formatPercent(gaps / rows, 0)})`,
  );
  const message = `In ${file}, values are missing or unreadable in ${shares}. Those ${table} are described by their other columns.`;
  return [{ code: 'feature-missing', severity: 'info', message }];
}

function widthFindings({ reader, details }: JoinedCells, file: string): Finding[] {
  const taken = new Set(details);
  const names = reader.unread.filter((at) => !taken.has(at)).map((at) => reader.table.columns[at]);
  if (names.length === 0) return [];
  const message = `${file} has more than the limit of ${countOf(LIMITS.sideColumns, 'column')}. These were not read: ${quoteAll(names)}.`;
  return [{ code: 'feature-columns', severity: 'warning', message }];
}
