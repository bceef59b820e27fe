// What a figure for predicted ratings owes to the test itself, and whether its ranges hold.
import type { Finding } from '../../protocol/findings';
import { formatNumber, formatPercent } from '../../protocol/format';
import type { Evaluation } from '../../protocol/reports';

/** A smaller share of the RMSE would not show in its third decimal. */
const NOTICED_FROM = 0.001;
/** A coverage this far short of the promise is worth a warning. */
const SHORTFALL = 0.05;

type Timed = Pick<Evaluation, 'metrics' | 'rmseWithoutTimes'>;

export function gainsFromTimes({ metrics: { rmse }, rmseWithoutTimes }: Timed): boolean {
  return !!rmse && rmseWithoutTimes !== undefined && rmseWithoutTimes > (1 + NOTICED_FROM) * rmse;
}

export function sameSitting(scores: Timed, subject = 'The model'): Finding[] {
  if (!gainsFromTimes(scores)) return [];
  const [told, untold] = [scores.metrics.rmse, scores.rmseWithoutTimes].map((rmse) =>
    formatNumber(rmse ?? NaN),
  );
  const message = `${subject} was told when each test rating was given, and so had the user's other ratings of that sitting to go by. A rating that is still to be given has no such help: without the times, RMSE is ${untold} and not ${told}.`;
  return [{ code: 'same-sitting', severity: 'info', message }];
}

export function rangeCoverage({ ranges }: Pick<Evaluation, 'ranges'>): Finding[] {
  if (!ranges) return [];
  const { share, coverage, meanWidth } = ranges;
  const isShort = coverage < share - SHORTFALL;
  const message = `Each prediction has a range that is meant to hold ${formatPercent(share, 0)} of true ratings. On test rows it held ${isShort ? 'only ' : ''}${formatPercent(coverage)}, and was ${formatNumber(meanWidth, 2)} wide on average.`;
  return [{ code: 'range-coverage', severity: isShort ? 'warning' : 'info', message }];
}
