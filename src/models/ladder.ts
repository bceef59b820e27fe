import type { ParamName } from '../protocol/parameters';
import type { Ladder } from './recommender';

const RUNGS_EACH_WAY = 8;

/** Values `ratio` apart around `middle`, rounded to two digits so that they read well. */
export function ladderAround(name: ParamName, middle: number, ratio: number): Ladder {
  const values = Array.from({ length: 2 * RUNGS_EACH_WAY + 1 }, (_, rung) =>
    Number((middle * ratio ** (rung - RUNGS_EACH_WAY)).toPrecision(2)),
  );
  return { name, values, start: RUNGS_EACH_WAY };
}
