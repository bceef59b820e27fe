import { join } from 'node:path';
import * as vscode from 'vscode';
import type { EngineApi } from '../protocol/engineApi';
import { hasCode } from '../protocol/errors';
import type { ExperimentInput } from '../protocol/experiment';
import { asLabel } from '../protocol/fieldLabels';
import type { Job } from '../protocol/job';
import type { Naming } from '../protocol/mentions';
import type { Run } from '../protocol/reports';
import { proxyFor, type Method } from '../protocol/rpc';
import { wordedEngine } from '../protocol/wordedEngine';
import { DataMemory } from './dataMemory';
import { EngineProcess } from './engineProcess';
import { Notifications } from './notifications';
import { sparkAccess, withThreads } from './settings';

type RunOfKind<Kind extends Run['kind']> = Extract<Run, { kind: Kind }>;

/** What every command, view and page shares: the engine, and what is known about the user's files. */
export class Lab {
  readonly notifications = new Notifications();
  readonly dataMemory: DataMemory;
  /** One history for all windows, since a data file need not be in any workspace. */
  readonly historyFolder: string;
  readonly engine = this.engineWith(asLabel);

  private readonly process: EngineProcess;
  private readonly runFinished = new vscode.EventEmitter<Run>();
  readonly onDidFinishRun = this.runFinished.event;

  constructor(readonly context: vscode.ExtensionContext) {
    this.dataMemory = new DataMemory(context.globalState);
    this.historyFolder = join(context.globalStorageUri.fsPath, 'runs');
    this.process = new EngineProcess({
      script: context.asAbsolutePath(join('dist', 'engine.js')),
      historyFolder: this.historyFolder,
      log: (line) => this.notifications.log.info(line),
      onCrash: (error) => this.notifications.showError(error),
    });
  }

  /** The engine, for a reader who knows the settings by these names. */
  engineWith(naming: Naming): EngineApi {
    return wordedEngine(
      proxyFor<EngineApi>((name, request, job) => this.ask(name, request, job)),
      naming,
    );
  }

  /** Runs an experiment under the user's settings. */
  async run<Kind extends Run['kind']>(
    kind: Kind,
    experiment: ExperimentInput,
    job?: Job,
    engine = this.engine,
  ): Promise<RunOfKind<Kind>> {
    const request = { experiment: withThreads(experiment), spark: sparkAccess() };
    const { log } = this.notifications;
    log.info(`${kind}: ${JSON.stringify(experiment)}`);
    const run = await engine[kind](request, job).catch((error: unknown) => {
      if (hasCode(error, 'cancelled')) log.info(`${kind}: ${error.message}`);
      throw error;
    });
    log.info(`${kind}: kept as run ${run.id}.`);
    this.runFinished.fire(run);
    return run as RunOfKind<Kind>;
  }

  async close(): Promise<void> {
    await this.process.stop();
    this.runFinished.dispose();
    this.notifications.log.dispose();
  }

  private ask(name: string, request: unknown, job?: Job): Promise<unknown> {
    const method = this.process.api[name as keyof EngineApi] as Method<unknown, unknown>;
    return method(request, job);
  }
}
