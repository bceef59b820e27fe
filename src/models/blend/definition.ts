import type { AlgorithmDefinition } from '../../protocol/parameters';

export const BLEND = {
  label: 'Blend',
  help: 'Several models propose items, and a small learned ranker orders them. It predicts no ratings.',
  ranksOnly: true,
  hasMembers: true,
  parameters: {},
} as const satisfies AlgorithmDefinition;

/** What a blend's ranker learned on validation rows. */
export interface RankerWeights {
  /** Whether users' own items were among the candidates. */
  includeSeen: boolean;
  /** A feature x enters as about asinh(x / scale). */
  scales: number[];
  linear: number[];
  /** For each hidden unit: a weight for each feature, its bias, and its output weight. */
  hidden: number[][];
}
