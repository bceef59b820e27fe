import type { Grid } from '../protocol/algorithms';
import type { Experiment } from '../protocol/experiment';
import type { MetricName } from '../protocol/experimentDefaults';
import type { SplitSummary } from '../protocol/reports';
import type { DataRules } from './dataRules';
import type { Settings } from './operations';

/** All that an exported script is written from. */
export interface ScriptPlan {
  experiment: Experiment;
  rules: DataRules;
  split: Pick<SplitSummary, 'method' | 'validation'>;
  /** The share of the events that a validation fold in time holds out, by the number of pairs. */
  validationShare: { small: number; large: number; largeFrom: number };
  settings: Settings;
  search?: { grid: Grid; metric: MetricName };
  /** How the script differs from the experiment. */
  notes: string[];
}
