import { fork, type ChildProcess, type Serializable } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { EngineApi } from '../protocol/engineApi';
import { UserError } from '../protocol/errors';
import type { Job } from '../protocol/job';
import { connect, proxyFor, type Connection, type Method } from '../protocol/rpc';

/** How long a cancelled job may take to hand back what it has finished. */
const CANCEL_GRACE_MS = 350;
/** An engine that has ignored a cancellation for this long is stuck. */
const STUCK_MS = 5000;
/** Once cancelled, this call still fits and scores its best model, which takes as long as it takes. */
const FINISHES_ANYWAY: keyof EngineApi = 'auto';
/** Long enough for the engine to end a Spark job, and under the five seconds that VS Code waits. */
const EXIT_GRACE_MS = 4000;

interface EngineOptions {
  script: string;
  historyFolder: string;
  log(line: string): void;
  /** Called once when the engine dies at work, however many calls were waiting for it. */
  onCrash(error: UserError): void;
}

interface Session {
  child: ChildProcess;
  connection: Connection<Record<string, Method<unknown, unknown>>>;
  unansweredCalls: number;
}

/** The engine's child process: forked on first use, and again on the first use after it ends. */
export class EngineProcess {
  readonly api = proxyFor<EngineApi>((name, request, job) => this.call(name, request, job));
  private session: Session | undefined;

  constructor(private readonly options: EngineOptions) {}

  /** Closes the channel, so that the engine can end its own children, and kills it if it lingers. */
  async stop(): Promise<void> {
    if (!this.session) return;
    const { child, connection } = this.session;
    this.session = undefined;
    connection.close(new UserError('Cancelled.', 'cancelled'));
    const timer = setTimeout(() => child.kill('SIGKILL'), EXIT_GRACE_MS);
    if (child.connected) child.disconnect();
    await new Promise((resolve) => child.once('exit', resolve).once('error', resolve));
    clearTimeout(timer);
  }

  private call(name: string, request: unknown, job: Job = {}): Promise<unknown> {
    const session = (this.session ??= this.start());
    return new Promise((resolve, reject) => {
      const timers: NodeJS.Timeout[] = [];
      const stopIfAlone = (): void => {
        if (session === this.session && session.unansweredCalls === 1) void this.stop();
      };
      const stopWaiting = (): void => {
        timers.push(
          setTimeout(() => reject(new UserError('Cancelled.', 'cancelled')), CANCEL_GRACE_MS),
          setTimeout(stopIfAlone, STUCK_MS),
        );
      };
      session.unansweredCalls++;
      if (name !== FINISHES_ANYWAY) job.signal?.addEventListener('abort', stopWaiting);
      session.connection.remote[name](request, job)
        .finally(() => {
          session.unansweredCalls--;
          job.signal?.removeEventListener('abort', stopWaiting);
          timers.forEach(clearTimeout);
        })
        .then(resolve, reject);
    });
  }

  private start(): Session {
    const child = fork(this.options.script, [this.options.historyFolder], {
      // An inherited --inspect would collide with the extension host's port.
      execArgv: [],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    const connection: Session['connection'] = connect(
      {
        // A send fails only when the engine has gone, which its exit reports.
        post: (message) => child.send(message as Serializable, () => undefined),
        listen: (receive) => child.on('message', receive),
      },
      {},
    );
    const session = { child, connection, unansweredCalls: 0 };
    for (const input of [child.stdout, child.stderr]) {
      if (input) createInterface({ input }).on('line', (line) => this.options.log(line));
    }
    child.on('spawn', () => this.options.log(`The engine started as process ${child.pid}.`));
    child.on('error', (error) => this.ended(session, error.message));
    child.on('exit', (code, signal) => this.ended(session, signal ?? `exit code ${code}`));
    return session;
  }

  private ended(session: Session, cause: string): void {
    this.options.log(`The engine ended (${cause}).`);
    if (session !== this.session) return;
    this.session = undefined;
    const error = new UserError(
      `The engine stopped unexpectedly (${cause}), perhaps for lack of memory. ` +
        'Saved runs and models are safe, and it restarts with the next command.',
      'disconnected',
    );
    if (session.unansweredCalls > 0) this.options.onCrash(error);
    session.connection.close(error);
  }
}
