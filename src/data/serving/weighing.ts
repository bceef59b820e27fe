// How a model's events became its values, worked out from what it remembers of its file.
import { namesCounts } from '../columns/names';
import { eventRulesOf, mergingOf, type RatingsPlan } from '../plan/ratingsPlan';
import type { Training } from './training';

export interface Weighing extends Pick<RatingsPlan, 'eventRules' | 'mergeRule' | 'binarizeFrom'> {
  /** What the values were before they were made into ones. */
  feedback: Training['feedback'];
  hasValues: boolean;
  hasTypes: boolean;
  /** What an event without a value counts as. It always shows interest. */
  plainValue: number;
}

export function weighingOf(training: Training): Weighing {
  const { spec = { file: '' }, reading, highestValue } = training;
  const hasValues = reading ? reading.ratingCol !== null : training.feedback !== 'interactions';
  const has = { hasValues, hasTypes: !!reading?.eventCol };
  const areCounts = has.hasTypes || namesCounts(reading?.ratingCol ?? '');
  const feedback =
    spec.binarize === undefined || !hasValues
      ? training.feedback
      : (spec.feedback ?? (areCounts ? 'counts' : 'ratings'));
  // A few purchases alone would all weigh 1, so the weights in use are given as if they were set.
  const eventWeights = { ...spec.eventWeights, ...reading?.eventWeights };
  const { isFlat } = eventRulesOf(spec, reading?.eventCol ?? '');
  return {
    ...has,
    ...mergingOf(spec, feedback, has),
    feedback,
    eventRules: { ...eventRulesOf({ ...spec, eventWeights }, ''), isFlat },
    plainValue: training.feedback === 'ratings' ? highestValue : Math.max(1, spec.binarize ?? 1),
  };
}
