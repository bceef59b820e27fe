import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type {
  Item,
  ListOptions,
  ModelRef,
  ModelSummary,
  SimilarOptions,
} from '../../src/protocol/inspection';
import type { Focus } from '../../src/protocol/pageApi';

type RatedItem = Item & { rating: number };

/** What the user has chosen. It holds for every model of the same data. */
export interface Choices {
  trail: Focus[];
  options: ListOptions;
  measure: Omit<SimilarOptions, 'count'>;
  /** The run whose model is shown beside this one. */
  secondRunId: string | null;
  /** Those given under Try it yourself. */
  ratings: RatedItem[];
}

interface Explorer extends Choices {
  model: ModelRef;
  summary: ModelSummary;
  choose: (change: Partial<Choices>) => void;
  go: (focus: Focus) => void;
}

export const ExplorerContext = createContext<Explorer | null>(null);

export function useExplorer(): Explorer {
  const explorer = useContext(ExplorerContext);
  if (!explorer) throw new Error('This component belongs inside the side panel.');
  return explorer;
}
