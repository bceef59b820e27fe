// Has the driver cut an experiment's test and validation rows, as src/evaluation/splits does.
import { allTestRowsSeen, emptyTimeSplit } from '../../evaluation/splits/testSplits';
import { validationShare } from '../../evaluation/splits/validationSplits';
import type { Reading } from '../../protocol/datasetReport';
import type { Experiment } from '../../protocol/experiment';
import type { SplitSummary } from '../../protocol/reports';
import { chooseSplit, summariseSplit } from '../../protocol/splits';
import type { Split } from '../../spark/operations';
import { activitySql, cutoffSql, testCuts, validationCuts } from '../../spark/splitRules';
import type { SparkRun } from './setup';

export interface TestSplits {
  summary: SplitSummary;
  /** Several for k-fold, and none for `none`. */
  folds: Split[];
}

export const hasBothSides = ({ size }: Split): boolean => size.train > 0 && size.test > 0;

/** The method, unless that depends on when users act, which takes a pass over all events. */
export function evidentMethod(
  split: Experiment['split'],
  reading: Reading,
): SplitSummary['method'] | null {
  const [ifNone, ifAll] = [0, 1].map((returning) =>
    chooseSplit(split, reading, () => ({ users: 1, returning, ordered: returning })),
  );
  return ifNone === ifAll ? ifAll : null;
}

export async function testSplits(run: SparkRun): Promise<TestSplits> {
  const { asked, session, whole, job } = run;
  job.report?.({ stage: 'Splitting' });
  const { method, cutoff } = await settleMethod(run);
  const folds = method === 'file' ? [whole] : [];
  for (const cut of testCuts(asked, method, `${cutoff}D`))
    folds.push(await session.ask('cut', { split: whole.id, cut }));

  const [first] = folds;
  if (method === 'time' && !hasBothSides(first))
    throw emptyTimeSplit(cutoff, first.size.train === 0, first.size.repeats);
  if (method === 'file' && first.size.test === 0 && first.size.repeats > 0) throw allTestRowsSeen();
  return { summary: summariseSplit(asked.split, method, cutoff), folds };
}

/** The folds of a search, cut from the training rows. */
export async function validationFolds(
  { asked, session, whole }: SparkRun,
  { summary, folds: [training = whole] }: TestSplits,
): Promise<Split[]> {
  const keptShare = 1 - validationShare(training.size.train);
  const folds: Split[] = [];
  for (const cut of validationCuts(asked, summary.validation, keptShare)) {
    const source = cut.byTime ? (folds.at(-1) ?? training) : training;
    folds.push(await session.ask('cut', { split: source.id, cut }));
  }
  return folds;
}

async function settleMethod({
  asked: { split },
  plan: { reading },
  session,
  whole,
}: SparkRun): Promise<{ method: SplitSummary['method']; cutoff: number }> {
  const query = async (sql: string): Promise<number[]> =>
    (await session.ask('query', { split: whole.id, sql })).map((value) => value ?? NaN);
  const method = evidentMethod(split, reading);
  if (method !== null && method !== 'time') return { method, cutoff: NaN };
  const [cutoff] = await query(`SELECT ${cutoffSql(split)}`);
  if (method !== null) return { method, cutoff };
  const [users, returning, ordered] = await query(activitySql(cutoff));
  return { method: chooseSplit(split, reading, () => ({ users, returning, ordered })), cutoff };
}
