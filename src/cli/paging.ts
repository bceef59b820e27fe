import type { Finding } from '../protocol/findings';
import { throwIfCancelled, type Job } from '../protocol/job';
import type { CommonFlags } from './defineCommand';
import type { Session } from './session';
import { findingsView } from './views/findings';
import { printableJson } from './views/printable';

interface Listing<Row> {
  stage: string;
  /** How much of `total` one page covers. */
  limit: number;
  page(offset: number, job: Job): Promise<{ rows: Row[]; total: number; findings: Finding[] }>;
  view(rows: Row[]): string[];
  /** What people are told when there are no rows. */
  empty: string;
}

/** Prints a page at a time, so that memory stays small and `| head` ends the work. */
export async function printPages<Row>(
  { job, terminal }: Session,
  { json }: CommonFlags,
  listing: Listing<Row>,
): Promise<void> {
  const { stage, limit } = listing;
  const findings = new Map<string, Finding>();
  let printed = 0;
  for (let offset = 0, total = 1; offset < total && terminal.isRead; offset += limit) {
    throwIfCancelled(job);
    const page = await listing.page(offset, { signal: job.signal });
    if (json) {
      const opening = (row: number): string => (printed + row === 0 ? '[' : ',');
      const lines = page.rows.map((row, at) => `${opening(at)}\n  ${printableJson(row)}`);
      await terminal.write(lines.join(''));
    } else {
      await terminal.print(listing.view(page.rows));
    }
    for (const finding of page.findings) findings.set(finding.message, finding);
    printed += page.rows.length;
    total = page.total;
    if (!process.stdout.isTTY) job.report?.({ stage, fraction: (offset + limit) / total });
  }
  if (json) await terminal.write(printed === 0 ? '[]\n' : '\n]\n');
  else if (printed === 0) await terminal.print([listing.empty]);
  if (terminal.isRead) terminal.note(findingsView(terminal.noteLook, [...findings.values()]));
}
