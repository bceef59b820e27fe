import { ProgressBar } from './progressBar';
import { printable, printableJson } from './views/printable';
import { lookOf } from './views/look';

/** Results go to standard output; progress, notes and errors go to standard error. */
export class Terminal {
  readonly look = lookOf(process.stdout);
  readonly noteLook = lookOf(process.stderr);
  readonly progress = new ProgressBar(process.stderr);
  /** False once nobody reads the output any more, as after `| head`. */
  isRead = true;
  private hasPrinted = false;

  constructor(private readonly cancellation: AbortSignal) {}

  /** Waits until the text is taken, so that a slow reader holds back a long listing. */
  write(text: string): Promise<void> {
    this.progress.clear();
    if (!this.isRead) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (error?: unknown): void => {
        if (error) this.isRead = false;
        this.cancellation.removeEventListener('abort', finish);
        resolve();
      };
      // A reader that has stalled must not hold back Ctrl-C.
      this.cancellation.addEventListener('abort', finish);
      process.stdout.write(text, finish);
    });
  }

  /** Prints blocks of lines, with a blank line between one and the next. */
  async print(blocks: string[]): Promise<void> {
    const text = blocks.filter((block) => block !== '').join('\n\n');
    if (text === '') return;
    await this.write(`${this.hasPrinted ? '\n' : ''}${text}\n`);
    this.hasPrinted = true;
  }

  printJson(value: unknown): Promise<void> {
    return this.write(`${printableJson(value, 2)}\n`);
  }

  note(text: string): void {
    this.progress.clear();
    if (text !== '') process.stderr.write(`${text}\n`);
  }

  fail(message: string): void {
    const lines = message.trimEnd().split('\n').map(printable);
    this.note(`${this.noteLook.red('error:')} ${lines.join('\n')}`);
  }
}
