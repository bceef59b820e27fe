import type { VNode } from 'preact';
import { ALGORITHMS, type AlgorithmName } from '../../src/protocol/algorithms';
import type { CompareReport } from '../../src/protocol/reports';
import { Button } from '../controls/Button';
import { metricLabel, metricText } from '../experiment/wording';
import { Tiles, type Tile } from '../layout/Tiles';

const PURPOSES = [
  { pick: 'bestForRatings', label: 'For predicting ratings', metric: 'rmse' },
  { pick: 'bestForLists', label: 'For top-N lists', metric: 'ndcg' },
] as const;

interface Props {
  report: CompareReport;
  k?: number;
  onTrain: (algorithm: AlgorithmName) => void;
}

/** Which algorithm to use for what. */
export function Picks({ report, k, onTrain }: Props): VNode {
  const tiles = PURPOSES.flatMap(({ pick, label, metric }): Tile[] => {
    const row = report.leaderboard.find(({ algorithm }) => algorithm === report[pick]);
    if (!row) return [];
    const { label: name, help } = ALGORITHMS[row.algorithm];
    const note = `${metricLabel(metric, k)} ${metricText(metric, row.metrics[metric])}. ${help}`;
    const action = (
      <Button icon="play" onClick={() => onTrain(row.algorithm)}>
        Train {name}
      </Button>
    );
    return [{ label, value: name, note, action }];
  });
  return <Tiles tiles={tiles} />;
}
