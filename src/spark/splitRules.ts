// The splits of src/evaluation/splits.ts in Spark SQL. Each row is marked once, with the fold that
// holds it out (or -1); a split is then a pair of conditions on the marks.
import { SALT } from '../core/pairHash';
import type { Experiment } from '../protocol/experiment';
import { EXPERIMENT_DEFAULTS } from '../protocol/experimentDefaults';
import type { Split } from './operations';
import { drawSql } from './sql';

export const ALL_BUT_TEST_FILE = 'NOT inTestFile';

const heldOutIf = (condition: string): string => `if(${condition}, 0, -1)`;

/** SQL for the mark `testFold`. The view `ratings` holds the same rows. */
export function testFoldSql({ split, seed }: Experiment, cutoff: number | null): string {
  const draw = drawSql(seed, SALT.test);
  switch (split.method) {
    case 'random':
      return heldOutIf(`${draw} < ${split.testFraction}`);
    case 'k-fold':
      return `floor(${draw} * ${split.folds})`;
    case 'time':
      return heldOutIf(`time >= ${cutoff ?? timeAtShare(1 - split.testFraction)}`);
    case 'leave-last-out':
      return heldOutIf(
        'time IS NOT NULL AND count(*) OVER (PARTITION BY user) > 1 AND ' +
          'row_number() OVER (PARTITION BY user ORDER BY time DESC, item DESC) = 1',
      );
    case 'file':
      return heldOutIf('inTestFile');
    case 'none':
      return '-1';
  }
}

/** The time at position ⌊n · share⌋, from 0, of the n sorted times. */
function timeAtShare(share: number): string {
  const ranks = 'rank() OVER (ORDER BY time) - 1 AS earlier, count(*) OVER () AS n';
  const timed = `SELECT time, ${ranks} FROM ratings WHERE time IS NOT NULL`;
  return `(SELECT max(time) FROM (${timed}) WHERE earlier <= n * ${share}D)`;
}

/** SQL for the mark `validationFold`, which divides the training rows in a search. */
export function validationFoldSql({ tuning, seed }: Experiment): string {
  const draw = drawSql(seed, SALT.validation);
  if (tuning?.trainRatio !== undefined) return heldOutIf(`${draw} >= ${tuning.trainRatio}`);
  return `floor(${draw} * ${validationFoldCount(tuning)})`;
}

export function validationFoldCount(tuning: Experiment['tuning']): number {
  if (tuning?.trainRatio !== undefined) return 1;
  return tuning?.folds ?? EXPERIMENT_DEFAULTS.tuningFolds;
}

export function testSplits({ split }: Experiment): Split[] {
  if (split.method === 'file') return [{ train: ALL_BUT_TEST_FILE, test: 'inTestFile' }];
  const length = split.method === 'none' ? 0 : split.method === 'k-fold' ? split.folds : 1;
  return Array.from({ length }, (_, fold) => ({
    train: `testFold != ${fold}`,
    test: `testFold = ${fold}`,
  }));
}

export function validationSplits({ tuning }: Experiment): Split[] {
  return Array.from({ length: validationFoldCount(tuning) }, (_, fold) => ({
    train: `testFold != 0 AND validationFold != ${fold}`,
    test: `testFold != 0 AND validationFold = ${fold}`,
  }));
}
