import { mkdtemp, open, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SparkAccess } from '../protocol/engineApi';
import { UserError } from '../protocol/errors';
import type { Experiment } from '../protocol/experiment';
import { throwIfCancelled, type Job } from '../protocol/job';
import { causeOfFailure } from './failure';
import { submitCommand } from './launcher';
import { submitOptions } from './options';
import { runProcess } from './runProcess';

/** The build copies src/spark/driver here, beside the bundle. */
const DRIVER = join(__dirname, 'driver', 'main.py');
const LOG = 'spark.log';
const LOG_END_BYTES = 200_000;

/** Starts each line that the driver writes for us, among whatever else Spark prints. */
const MARKER = '@reclab ';

type Message =
  | { kind: 'progress'; stage: string; fraction?: number }
  | { kind: 'answer'; value: unknown }
  | { kind: 'refusal' | 'failure'; message: string }
  | { kind: 'done' };

export interface Connection {
  access: SparkAccess;
  options: Experiment['spark'];
}

/**
 * Lends a private folder for what goes to and comes from the driver. Afterwards nothing is left
 * of it but the log of a failed job.
 */
export async function withWorkFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'reclab-spark-'));
  let doomed = [folder];
  try {
    return await work(folder);
  } catch (error) {
    if (error instanceof UserError && error.details.file === join(folder, LOG)) {
      const names = await readdir(folder);
      doomed = names.filter((name) => name !== LOG).map((name) => join(folder, name));
    }
    throw error;
  } finally {
    const options = { recursive: true, force: true, maxRetries: 3 };
    await Promise.allSettled(doomed.map((path) => rm(path, options)));
  }
}

/** Runs the driver on one request. The user's text reaches it in a file, never as an argument. */
export async function runDriver(
  request: object,
  folder: string,
  { access, options }: Connection,
  job: Job,
  onAnswer: (value: unknown) => void,
): Promise<void> {
  const requestFile = join(folder, 'request.json');
  const args = [...submitOptions(options, access), DRIVER, requestFile];
  const command = submitCommand(access.submitPath, args);
  await writeFile(requestFile, JSON.stringify({ ...request, folder, callerPid: process.pid }));
  throwIfCancelled(job);
  job.report?.({ stage: 'Starting Spark' });

  let ending = undefined as Message | undefined;
  const onLine = (line: string): void => {
    const message = parseMessage(line);
    if (message?.kind === 'progress') {
      job.report?.({ stage: message.stage, fraction: message.fraction });
    } else if (message?.kind === 'answer') onAnswer(message.value);
    else ending ??= message;
  };
  const logFile = join(folder, LOG);
  await runProcess(command, { folder, logFile, signal: job.signal, onLine });

  throwIfCancelled(job);
  if (ending?.kind === 'done') return;
  if (ending?.kind === 'refusal') throw new UserError(ending.message);
  const fromDriver = ending?.kind === 'failure' ? ending.message : undefined;
  const cause = causeOfFailure(await endOf(logFile), fromDriver);
  throw new UserError(`${cause} The log is ${logFile}`, 'spark-failed', { file: logFile });
}

function parseMessage(line: string): Message | undefined {
  if (!line.startsWith(MARKER)) return undefined;
  try {
    return JSON.parse(line.slice(MARKER.length)) as Message;
  } catch {
    // Cut short: the job was ended while it wrote.
    return undefined;
  }
}

async function endOf(path: string): Promise<string> {
  const file = await open(path);
  try {
    const start = Math.max(0, (await file.stat()).size - LOG_END_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(LOG_END_BYTES), { position: start });
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}
