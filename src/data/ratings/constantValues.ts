import type { Dataset } from '../../core/dataset';
import { asWritten, type SparseMatrix } from '../../core/sparse';
import type { DataSpec } from '../../protocol/experiment';
import { FEWEST_TELLING_ROWS } from '../columns/profile';
import type { RatingsPlan } from '../plan/ratingsPlan';

/** Whether the settings leave it open that the rating column is no value at all. */
export function mayBeConstant({ roles, layout }: RatingsPlan, spec: DataSpec): boolean {
  const settings = [spec.feedback, spec.ratingCol, spec.binarize, spec.dropValues, spec.where?.[0]];
  const isOpen = settings.every((value) => value === undefined);
  return isOpen && layout === 'long' && roles.rating !== null && roles.event === null;
}

/**
 * Turns values that are all the same into interactions, and returns the value that they had. The
 * head of a file cannot show this, since the file may be sorted by its values.
 */
export function dropConstant(
  { events, ratings }: Pick<Dataset, 'events' | 'ratings'>,
  test: SparseMatrix | undefined,
): number | null {
  const { values } = events;
  const [first] = values;
  const areSummed = events.hasRepeats && events.merging.rule === 'sum';
  if (areSummed || values.length < FEWEST_TELLING_ROWS) return null;
  for (let at = 1; at < values.length; at++) if (values[at] !== first) return null;
  values.fill(1);
  ratings.values.fill(1);
  test?.values.forEach((value, at) => (test.values[at] = Number(value > 0 || value === first)));
  return asWritten(first);
}
