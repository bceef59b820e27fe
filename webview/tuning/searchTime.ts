import { formatSeconds } from '../../src/protocol/format';
import type { Candidate, TuningPlan } from '../../src/protocol/reports';

/** An estimate is not good to a tenth of a second. */
export function roughTime(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : formatSeconds(seconds);
}

/** From the pace of the finished candidates, since a forecast cannot know how busy the machine is. */
export function secondsLeft(plan: TuningPlan, finished: Candidate[]): number | undefined {
  if (finished.length === 0) return undefined;
  const pace = finished.reduce((sum, { seconds }) => sum + seconds, 0) / finished.length;
  // The winner is fitted and scored again, which takes about as long as a candidate.
  return pace * (plan.candidates - finished.length + 1);
}
