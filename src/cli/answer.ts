import type { ExperimentInput } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { CommonFlags } from './defineCommand';
import type { Terminal } from './terminal';
import { findingsView } from './views/findings';
import { printable } from './views/printable';

export interface Answer {
  /** What --json prints. An array has no place for findings, so they go to standard error. */
  json: object;
  /** What people get, above the findings. */
  blocks: string[];
  findings?: Finding[];
  experiment?: ExperimentInput;
}

export async function answer(
  terminal: Terminal,
  flags: CommonFlags,
  result: Answer,
): Promise<void> {
  const { json, blocks, findings = [], experiment } = result;
  if (!flags.json) {
    await terminal.print([...blocks, findingsView(terminal.look, findings, experiment)]);
    return;
  }
  await terminal.printJson(json);
  if (Array.isArray(json)) terminal.note(findingsView(terminal.noteLook, findings, experiment));
}

/** The answer of a command whose result is a file. */
export function answerWritten(
  terminal: Terminal,
  flags: CommonFlags,
  what: string,
  result: { out: string; rows?: number; findings: Finding[] },
): Promise<void> {
  const blocks = [printable(`Wrote ${what} to ${result.out}.`)];
  return answer(terminal, flags, { json: result, blocks, findings: result.findings });
}
