import { asWritten, rowLength, type SparseMatrix } from '../../core/sparse';
import type { Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf, formatPercent } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import type { Tally } from '../statistics/tally';

const USUAL_CODES = [-1, -9, -99, -999, -9999, 99, 999, 9999];

/** What the ratings themselves show. `values` is the tally of their values. */
export function valueFindings(
  ratings: SparseMatrix,
  values: Tally,
  { feedback, ratingCol }: Reading,
  spec: DataSpec,
): Finding[] {
  const findings: Finding[] = [];
  if (feedback === 'ratings') findings.push(...scaleFindings(values, spec));
  if (feedback === 'counts' && values.values[0] <= 0) {
    const count = values.counts.reduce((sum, n, at) => sum + (values.values[at] <= 0 ? n : 0), 0);
    const filter = `${ratingCol === '(cells)' ? 'rating' : ratingCol} > 0`;
    findings.push({
      code: 'non-positive-counts',
      severity: 'warning',
      message: `The count is zero or less for ${countOf(count, 'pair')}, which shows no interest. Leave such rows out with ${setting('data.where', filter)}.`,
      action: {
        label: 'Leave them out',
        patch: { data: { where: [...(spec.where ?? []), filter] } },
      },
    });
  }
  let singles = 0;
  for (let user = 0; user < ratings.rowCount; user++) if (rowLength(ratings, user) === 1) singles++;
  if (singles > ratings.rowCount / 2) {
    findings.push({
      code: 'single-rating-users',
      severity: 'warning',
      message: `${formatPercent(singles / ratings.rowCount, 0)} of users have a single rating, so collaborative filtering has little to learn from. Leave them out with ${setting('data.minUserRatings', 2)}.`,
      action: { label: 'Leave them out', patch: { data: { minUserRatings: 2 } } },
    });
  }
  return findings;
}

function scaleFindings(tally: Tally, spec: DataSpec): Finding[] {
  const { values, counts, total } = tally;
  if (values.length === 1) {
    return [
      {
        code: 'constant-ratings',
        severity: 'warning',
        message: `Every rating is ${asWritten(values[0])}, so there is nothing to predict. To rank items instead, use ${setting('data.feedback', 'interactions')}.`,
        action: { label: 'Treat as interactions', patch: { data: { feedback: 'interactions' } } },
      },
    ];
  }
  return findUnratedCodes(tally).map((at) => {
    const code = asWritten(values[at]);
    const dropValues = [...(spec.dropValues ?? []), code];
    return {
      code: 'unrated-code',
      severity: 'warning',
      message: `The value ${code}, in ${countOf(counts[at], 'row')} (${formatPercent(counts[at] / total)}), stands apart from the other ratings and may mean "unrated". If so, leave it out with ${setting('data.dropValues', dropValues)}.`,
      action: { label: `Leave out ${code}`, patch: { data: { dropValues } } },
    };
  });
}

/** The places in the tally of the lowest and highest value, if they are not part of the scale. */
function findUnratedCodes({ values, counts, total }: Tally): number[] {
  const last = values.length - 1;
  if (last < 2) return [];
  const [lowest, second] = values;
  const isFarOff = (value: number, from: number, to: number): boolean =>
    Math.max(from - value, value - to) >
    Math.max(2 * (to - from), USUAL_CODES.includes(value) ? 0 : 10);
  const isHighCode = isFarOff(values[last], lowest, values[last - 1]);
  const top = values[isHighCode ? last - 1 : last];
  const isLowCode =
    isFarOff(lowest, second, top) ||
    // -1, 0, 1 is a scale; -1 under 1 to 10 is not.
    (lowest === -1 && second >= 0 && top > 2) ||
    (lowest === 0 && counts[0] > 0.1 * total && counts[0] > 3 * counts[1] && last > 2);
  return [...(isLowCode ? [0] : []), ...(isHighCode ? [last] : [])];
}
