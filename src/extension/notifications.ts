import * as vscode from 'vscode';
import { hasCode, messageOf, UserError } from '../protocol/errors';
import type { Finding } from '../protocol/findings';
import { formatPercent } from '../protocol/format';
import type { Job, Progress } from '../protocol/job';
import { openFile } from './openFile';
import { plainText } from './plainText';

/** Work that ends sooner shows no progress: a notification would only flash. */
const QUIET_MS = 400;

export type Actions = Record<string, () => unknown>;

/** The log channel, and everything that the extension says outside a page. */
export class Notifications {
  readonly log = vscode.window.createOutputChannel('Recommender Lab', { log: true });

  /** Runs `action`. If it fails, says why and gives undefined. */
  async reportingErrors<T>(action: () => T | Thenable<T>): Promise<T | undefined> {
    try {
      return await action();
    } catch (error) {
      // The engine's death is announced once, and not by each call that it cut short.
      if (!hasCode(error, 'cancelled') && !hasCode(error, 'disconnected')) this.showError(error);
      return undefined;
    }
  }

  showError(error: unknown): void {
    this.logError(error);
    const { file, line } = error instanceof UserError ? error.details : {};
    void offer(vscode.window.showErrorMessage, messageOf(error), {
      ...(file !== undefined && { 'Open File': () => openFile(file, line) }),
      'Show Log': () => this.log.show(),
    });
  }

  logError(error: unknown): void {
    const unexpected = error instanceof Error && !(error instanceof UserError);
    this.log.error(unexpected ? error : messageOf(error));
  }

  showOutcome(message: string, findings: Finding[] = [], actions: Actions = {}): void {
    const warns = findings.some(({ severity }) => severity === 'warning');
    const show = warns ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    void offer(show, [message, ...findings.map((finding) => finding.message)].join(' '), actions);
  }

  /** Runs a job that no page shows, with a notification that can cancel it. So can `caller`. */
  async withProgress<T>(
    title: string,
    work: (job: Job) => Promise<T>,
    caller?: vscode.CancellationToken,
  ): Promise<T> {
    const controller = new AbortController();
    const listener = caller?.onCancellationRequested(() => controller.abort());
    let show: Job['report'];
    const result = work({ signal: controller.signal, report: (progress) => show?.(progress) });
    const location = vscode.ProgressLocation.Notification;
    const timer = setTimeout(() => {
      const options = { title: plainText(title), location, cancellable: true };
      void vscode.window.withProgress(options, (notification, token) => {
        token.onCancellationRequested(() => controller.abort());
        show = (progress) => notification.report({ message: plainText(describe(progress)) });
        return Promise.allSettled([result]);
      });
    }, QUIET_MS);
    return result.finally(() => {
      clearTimeout(timer);
      listener?.dispose();
    });
  }
}

function describe({ stage, fraction }: Progress): string {
  return fraction === undefined ? stage : `${stage} (${formatPercent(fraction, 0)})`;
}

async function offer(
  show: (message: string, ...labels: string[]) => Thenable<string | undefined>,
  message: string,
  actions: Actions,
): Promise<void> {
  const chosen = await show(plainText(message), ...Object.keys(actions));
  if (chosen !== undefined) await actions[chosen]();
}
