import { always, type AlgorithmDefinition } from '../../protocol/parameters';
import { ALS } from '../als/definition';
import { ALL_COLUMNS } from '../content/definition';

export const HYBRID = {
  label: 'Hybrid',
  help: 'ALS blended with content, which takes over for items that nobody has rated.',
  needs: 'catalogue',
  serves: 'new-items',
  parameters: {
    contentWeight: {
      kind: 'number',
      min: 0,
      max: 1,
      label: 'Content weight',
      leading: true,
      help: 'The share of the content model in the blend. Items that nobody has rated always use content alone.',
      ...always('auto'),
    },
    allColumns: ALL_COLUMNS,
    ...ALS.parameters,
  },
  quickGrid: () => ({ rank: [10, 20, 50], contentWeight: [0, 0.2, 0.4] }),
} as const satisfies AlgorithmDefinition;
