import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf, UserError } from '../protocol/errors';
import type { Command } from './launcher';

const WINDOWS = process.platform === 'win32';

/** Time for Spark to tell the cluster to release its executors. */
const GRACE_MS = 3000;
const LONGEST_LOGGED_LINE = 2000;

interface Supervision {
  folder: string;
  logFile: string;
  /** Any of them ends the job. */
  signals: AbortSignal[];
  /** Each line of standard output. Both streams also go to the log. */
  onLine: (line: string) => void;
}

/** Runs a command, with no shell, until it and all that it started have ended. */
export async function runProcess(
  { program, args, env }: Command,
  { folder, logFile, signals, onLine }: Supervision,
): Promise<void> {
  const log = openSync(logFile, 'a');
  // A process group of its own lets one signal reach the JVM and its Python.
  const child = spawn(program, args, {
    cwd: folder,
    env,
    detached: !WINDOWS,
    windowsHide: true,
    stdio: ['ignore', 'pipe', log],
  });
  let deadline: NodeJS.Timeout | undefined;
  const cancel = (): void => {
    endTree(child.pid, 'SIGTERM');
    deadline ??= setTimeout(endTree, GRACE_MS, child.pid, 'SIGKILL');
  };
  for (const signal of signals) signal.addEventListener('abort', cancel);
  if (signals.some(({ aborted }) => aborted)) cancel();
  if (!WINDOWS) child.on('exit', () => endTree(child.pid, 'SIGKILL'));
  if (child.stdout) {
    createInterface(child.stdout).on('line', (line) => {
      append(log, line.slice(0, LONGEST_LOGGED_LINE));
      onLine(line);
    });
  }
  try {
    await once(child, 'close');
  } catch (error) {
    throw new UserError(`Spark could not be started: ${messageOf(error)}.`, 'spark-failed');
  } finally {
    clearTimeout(deadline);
    for (const signal of signals) signal.removeEventListener('abort', cancel);
    closeSync(log);
  }
}

function append(log: number, line: string): void {
  try {
    writeSync(log, `${line}\n`);
  } catch {
    // A full disk costs the log, not the job.
  }
}

function endTree(pid: number | undefined, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (WINDOWS) {
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    execFile(taskkill, ['/pid', String(pid), '/t', '/f'], { windowsHide: true }, () => undefined);
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The whole group has ended already.
  }
}
