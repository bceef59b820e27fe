// One experiment in one Spark session: its rows are read once, for any number of models.
import { mkdtemp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Stopwatch } from '../../evaluation/stopwatch';
import type { SparkAccess } from '../../protocol/engineApi';
import { UserError } from '../../protocol/errors';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import type { Cluster, RowCounts } from '../../spark/operations';
import { SparkSession } from '../../spark/session';
import { validationFoldSql } from '../../spark/splitRules';
import { SQL_SETTINGS } from '../../spark/sql';
import { sparkCaveats } from './objective';
import { hasRemoteData, planForSpark, splitsByTime, type Glimpse, type SparkPlan } from './plan';

export interface SparkStudy {
  /** As the user gave it. The plan has it as Spark runs it. */
  asked: Experiment;
  plan: SparkPlan;
  session: SparkSession;
  cluster: Cluster;
  counts: RowCounts;
  readSeconds: number;
  job: Job;
}

/** Starts Spark and reads the data. Whatever can be refused without Spark is refused first. */
export async function withStudy<Result>(
  asked: Experiment,
  access: SparkAccess | undefined,
  job: Job,
  work: (study: SparkStudy) => Promise<Result>,
): Promise<Result> {
  if (!access?.allowed) {
    throw new UserError(
      'Spark is launched only from a trusted workspace. Trust this one, or use the local back end.',
    );
  }
  const caveats = sparkCaveats(asked);
  const localPlan = hasRemoteData(asked) ? null : await planForSpark(asked, job);
  for (const { message } of caveats) job.report?.({ stage: message });

  return SparkSession.during(access, asked.spark, job, async (session) => {
    // A stage is soon replaced, so the caveat stays in view for as long as Spark takes to start.
    job.report?.({
      stage: `Starting Spark${caveats.length > 0 ? ", for Spark's ALS without biases" : ''}`,
    });
    const cluster = await session.ask('configure', { options: SQL_SETTINGS });
    job.report?.({ stage: `Reading ${basename(asked.data.file)} on ${cluster.master}` });
    const reading = new Stopwatch();
    const plan = localPlan ?? (await planForSpark(asked, job, (uri) => glimpse(session, uri)));
    const marks = {
      testFold: plan.testFold,
      ...(asked.tuning && { validationFold: validationFoldSql(asked) }),
    };
    const counts = await reading.time(() => session.ask('read', { rules: plan.rules, marks }));
    refuseUnusable(counts, plan);
    return work({ asked, plan, session, cluster, counts, readSeconds: reading.seconds, job });
  });
}

async function glimpse(session: SparkSession, uri: string): Promise<Glimpse> {
  // The copy keeps the table's name, for the reader's messages.
  const folder = await mkdtemp(join(session.folder, 'head-'));
  const file = join(folder, basename(uri).replace(/^\W|[^\w.-]/g, '-') || 'table');
  return { location: uri, file, ...(await session.ask('head', { uri, to: file })) };
}

function refuseUnusable({ ratings, read, skipped, timed }: RowCounts, plan: SparkPlan): void {
  if (ratings === 0) {
    throw new UserError(
      `No ratings are left: Spark read ${countOf(read, 'row')}, and had to skip ${formatCount(skipped)}. Check the columns and the filters.`,
    );
  }
  if (timed === 0 && splitsByTime(plan.experiment.split)) {
    throw new UserError(
      `Spark cannot read the times in "${plan.reading.timeCol}". Write them as numbers or as dates like 2024-01-31, or use the local back end.`,
    );
  }
}

/** What became of the rows that are not among the ratings. */
export function rowFindings({ counts, plan: { reading } }: SparkStudy): Finding[] {
  const { read, skipped, testSkipped = 0, merged, ratings, timed, overlap = 0 } = counts;
  const untimed = reading.timeCol === null ? 0 : ratings - timed;
  const notes: [code: string, Finding['severity'], rows: number, message: string][] = [
    [
      'skipped-rows',
      'warning',
      skipped + testSkipped,
      'Skipped ROWS with a missing id, a rating that is not a number, or too many fields.',
    ],
    ['filtered-rows', 'info', read - skipped - merged - ratings, 'Left out ROWS by the filters.'],
    [
      'merged-duplicates',
      'info',
      merged,
      'Merged ROWS with a repeated user and item. Choose how with --duplicates.',
    ],
    ['unread-times', 'warning', untimed, 'Kept ROWS without a time that Spark can read.'],
    [
      'test-overlap',
      'warning',
      overlap,
      'Left out ROWS of the test file whose user-item pair is in the training file too.',
    ],
  ];
  return notes
    .filter(([, , rows]) => rows > 0)
    .map(([code, severity, rows, message]) => ({
      code,
      severity,
      message: message.replace('ROWS', countOf(rows, 'row')),
    }));
}
