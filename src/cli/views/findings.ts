import { basename } from 'node:path';
import type { ExperimentInput } from '../../protocol/experiment';
import type { Finding } from '../../protocol/findings';
import { stepsToApply } from '../flags/advice';
import { paragraph } from './layout';
import type { Look } from './look';
import { printable } from './printable';

const LINES_SHOWN = 3;

/** Warnings first. With the experiment that they are about, actions are shown as flags. */
export function findingsView(
  look: Look,
  findings: Finding[],
  experiment?: ExperimentInput,
): string {
  const warnings = findings.filter(({ severity }) => severity === 'warning');
  const notes = findings.filter(({ severity }) => severity !== 'warning');
  return [...warnings, ...notes]
    .flatMap((finding) => linesOf(look, finding, experiment))
    .join('\n');
}

function linesOf(look: Look, finding: Finding, experiment?: ExperimentInput): string[] {
  const { severity, message, source, action } = finding;
  const mark = severity === 'warning' ? look.yellow('!') : look.dim('•');
  const lines = [`${mark} ${paragraph(look, message, 2)}`];
  for (const { line, reason } of source?.lines.slice(0, LINES_SHOWN) ?? []) {
    lines.push(look.dim(printable(`  ${basename(source?.file ?? '')}:${line}: ${reason}`)));
  }
  const steps = action && experiment && stepsToApply(action.patch, experiment);
  // Never wrapped, so that the flags can be copied.
  if (steps) lines.push(`  → ${printable(action.label)}: ${look.cyan(printable(steps))}`);
  return lines;
}
