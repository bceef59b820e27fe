// One experiment in one Spark session: its rows are read once, for any number of models.
import { mkdtemp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Stopwatch } from '../../evaluation/stopwatch';
import type { Params } from '../../protocol/algorithms';
import type { SparkAccess } from '../../protocol/engineApi';
import { UserError } from '../../protocol/errors';
import type { Experiment } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { countOf, formatCount } from '../../protocol/format';
import type { Job } from '../../protocol/job';
import { literal, setting } from '../../protocol/mentions';
import type { Cluster, RowCounts, Settings, Split } from '../../spark/operations';
import { SparkSession } from '../../spark/session';
import { SQL_SETTINGS } from '../../spark/sql';
import { sparkLocation } from '../../spark/tableReader';
import { driverSettings, sparkCaveats } from './objective';
import {
  hasRemoteData,
  methodNeedingTimes,
  planForSpark,
  type Glimpse,
  type SparkPlan,
} from './plan';

const COUNTS = `SELECT * FROM (SELECT count(*), count(time) FROM events),
  (SELECT count(DISTINCT userIndex), count(DISTINCT itemIndex) FROM train)`;

/** `timed` is the number of events that have a time, and `ratings` that of user-item pairs. */
type Counts = RowCounts & Record<'events' | 'timed' | 'ratings' | 'users' | 'items', number>;

export interface SparkRun {
  /** As the user gave it. The plan has it as Spark runs it. */
  asked: Experiment;
  plan: SparkPlan;
  session: SparkSession;
  cluster: Cluster;
  counts: Counts;
  /** All the data, against the test file if there is one. */
  whole: Split;
  readSeconds: number;
  job: Job;
}

/** Starts Spark and reads the data. Whatever can be refused without Spark is refused first. */
export async function withSparkRun<Result>(
  asked: Experiment,
  access: SparkAccess | undefined,
  job: Job,
  work: (run: SparkRun) => Promise<Result>,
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
    const { counts, whole } = await reading.time(() => read(session, plan));
    refuseUnusable(counts, plan);
    return work({
      asked,
      plan,
      session,
      cluster,
      counts,
      whole,
      readSeconds: reading.seconds,
      job,
    });
  });
}

async function read(
  session: SparkSession,
  { rules, experiment: { includeSeen = false } }: SparkPlan,
): Promise<Pick<SparkRun, 'counts' | 'whole'>> {
  const { rows, whole } = await session.ask('read', { rules, includeSeen });
  const totals = await session.ask('query', { split: whole.id, sql: COUNTS });
  const [events, timed, users, items] = totals.map(Number);
  return { whole, counts: { ...rows, events, timed, users, items, ratings: whole.size.train } };
}

async function glimpse(session: SparkSession, uri: string): Promise<Glimpse> {
  // The copy keeps the table's name, for the reader's messages.
  const folder = await mkdtemp(join(session.folder, 'head-'));
  const file = join(folder, basename(uri).replace(/^\W|[^\w.-]/g, '-') || 'table');
  return { location: uri, file, ...(await session.ask('head', { uri, to: file })) };
}

function refuseUnusable({ ratings, read, skipped, timed }: Counts, plan: SparkPlan): void {
  if (ratings === 0) {
    throw new UserError(
      `No ratings are left: Spark read ${countOf(read, 'row')}, and had to skip ${formatCount(skipped)}. Check the columns and the filters.`,
    );
  }
  if (timed === 0 && methodNeedingTimes(plan.experiment.split)) {
    throw new UserError(
      `Spark cannot read the times in "${literal(plan.reading.timeCol ?? '')}". Write them as numbers or as dates like 2024-01-31, or use the local back end.`,
    );
  }
}

/** Long fits overflow the stack without checkpoints. On one machine, any folder will do for them. */
export function settingsFor({ asked, cluster, session }: SparkRun, params: Params): Settings {
  const settings = driverSettings(params, asked);
  if (cluster.isLocal && settings.maxIter > settings.checkpointInterval) {
    settings.checkpointDir ??= sparkLocation(join(session.folder, 'checkpoints'));
  }
  return settings;
}

/** What became of the rows that are not among the ratings. */
export function rowFindings({ counts, plan: { reading } }: SparkRun): Finding[] {
  const { read, skipped, skippedInTestFile = 0, merged, ratings, events, timed } = counts;
  const untimed = reading.timeCol === null ? 0 : events - timed;
  const notes: [code: string, Finding['severity'], rows: number, message: string][] = [
    [
      'skipped-rows',
      'warning',
      skipped + skippedInTestFile,
      'Skipped ROWS with a missing id, a rating that is not a number, or too many fields.',
    ],
    ['filtered-rows', 'info', read - skipped - merged - ratings, 'Left out ROWS by the filters.'],
    [
      'merged-duplicates',
      'info',
      merged,
      `Merged ROWS with a repeated user and item. Choose how with ${setting('data.duplicates')}.`,
    ],
    ['unread-times', 'warning', untimed, 'Kept ROWS without a time that Spark can read.'],
  ];
  return notes
    .filter(([, , rows]) => rows > 0)
    .map(([code, severity, rows, message]) => ({
      code,
      severity,
      message: message.replace('ROWS', countOf(rows, 'row')),
    }));
}
