import { RATING_OUTPUT, type AlgorithmDefinition } from '../../protocol/parameters';

export const STACK = {
  label: 'Blend of ratings',
  help: 'A weighted mean of the ratings that several models predict, with weights learned on validation rows.',
  needs: 'ratings',
  hasMembers: true,
  parameters: RATING_OUTPUT,
} as const satisfies AlgorithmDefinition;

/** The weight of each member after the first. The first has what they leave of 1. */
export interface StackWeights {
  untimed: number[];
  /** For a rating whose time is known, where members that follow time deserve more. */
  timed: number[];
}
