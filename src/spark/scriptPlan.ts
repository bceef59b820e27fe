import type { Experiment } from '../protocol/experiment';
import type { MetricName } from '../protocol/experimentDefaults';
import type { Grid } from '../protocol/parameters';
import type { DataRules } from './dataRules';
import type { Settings } from './operations';

/** All that an exported script is written from. */
export interface ScriptPlan {
  experiment: Experiment;
  rules: DataRules;
  testFold: string;
  settings: Settings;
  search?: { grid: Grid; metric: MetricName };
  /** How the script differs from the experiment. */
  notes: string[];
}
