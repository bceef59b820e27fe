import { basename } from 'node:path';
import type { Finding } from '../../../protocol/findings';
import { countOf } from '../../../protocol/format';
import type { Job } from '../../../protocol/job';
import { scanText, type TextFile } from '../../files/textFile';
import type { LineLog } from '../../findings/lineLog';
import type { RowVisitor } from '../table';
import { DelimitedSplitter, type SplitOptions } from './delimitedSplitter';
import { KEPT_AS_TEXT } from './quotedRecord';

/** Visits every row of the text. Returns what was noticed about its encoding and its quotes. */
export async function scanDelimited(
  text: TextFile,
  options: SplitOptions,
  visit: RowVisitor,
  job: Job,
): Promise<Finding[]> {
  const file = text.source.path;
  const splitter = new DelimitedSplitter(file, options, visit);
  const findings = await scanText(text, splitter, job);
  return [...findings, ...quoteFindings(file, splitter.doubts)];
}

function quoteFindings(file: string, doubts: LineLog): Finding[] {
  if (doubts.count === 0) return [];
  const message = `Quotes are irregular in ${countOf(doubts.count, 'row')} of ${basename(file)}, first at ${doubts.describeFirst()}.`;
  const { source } = doubts;
  const severity = source.lines.every(({ reason }) => reason === KEPT_AS_TEXT) ? 'info' : 'warning';
  return [{ code: 'stray-quotes', severity, message, source }];
}
