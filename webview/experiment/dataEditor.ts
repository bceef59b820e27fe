import type { Reading } from '../../src/protocol/datasetReport';
import type { DataSpec } from '../../src/protocol/experiment';
import type { ExperimentPatch } from '../../src/protocol/findings';

/** What every group of data fields is given. */
export interface DataEditor {
  data: DataSpec;
  /** How the file was last read, if it could be. */
  reading?: Partial<Reading>;
  edit: (patch: NonNullable<ExperimentPatch['data']>) => void;
}
