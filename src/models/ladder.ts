import { PARAMETERS } from '../protocol/parameters';
import type { Ladder } from './recommender';

const RUNGS_EACH_WAY = 8;

/** Values `ratio` apart around `middle`, rounded to two digits so that they read well. */
export function ladderAround(name: 'regParam' | 'alpha', middle: number, ratio: number): Ladder {
  const { max } = PARAMETERS[name];
  const values = Array.from({ length: 2 * RUNGS_EACH_WAY + 1 }, (_, rung) =>
    Math.min(max, Number((middle * ratio ** (rung - RUNGS_EACH_WAY)).toPrecision(2))),
  );
  return { name, values, start: RUNGS_EACH_WAY };
}
