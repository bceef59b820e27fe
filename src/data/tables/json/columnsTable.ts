// pandas's default JSON, `{column: {row: value}}`, and its kin `{column: [value]}`.
import { inSlices } from '../../../core/slices';
import { formatBytes, formatCount } from '../../../protocol/format';
import { fileError } from '../../files/sourceFile';
import { scanText, type TextFile } from '../../files/textFile';
import { quote } from '../../findings/wording';
import { LIMITS } from '../../limits';
import { Row } from '../row';
import { SAMPLE_ROWS, type Rows } from '../table';
import { readCell } from './members';
import { MemberSplitter, type MemberPlace } from './memberSplitter';

interface Survey {
  first: string[];
  count: number;
  empty: number;
  /** Of its rows' keys in order, to see that all columns line up. */
  hash: number;
}

const INDEX = 'index';

/** One column's cells, each as its length and its bytes, to be taken in the order they were put. */
class HeldColumn {
  private bytes = Buffer.alloc(0);
  private size = 0;
  private at = 0;

  /** Returns how many bytes that took. */
  put(cell: string): number {
    const room = this.size + 4 + 3 * cell.length;
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], Math.ceil(1.5 * room));
    const length = this.bytes.write(cell, this.size + 4);
    this.size = this.bytes.writeUInt32LE(length, this.size) + length;
    return 4 + length;
  }

  take(): string {
    const start = this.at + 4;
    this.at = start + this.bytes.readUInt32LE(this.at);
    return this.bytes.toString('utf8', start, this.at);
  }
}

/** The last column starts near the end of the file, so even opening it takes a whole pass. */
export async function openColumns(text: TextFile, place: MemberPlace): Promise<Rows> {
  const file = text.source.path;
  const { surveys, index } = await surveyColumns(text, place);
  const names = [...surveys.keys()];
  const [{ count, hash }] = surveys.values();
  for (const [name, survey] of surveys) {
    if (survey.count !== count || survey.hash !== hash) {
      throw fileError(
        file,
        `is JSON written column by column, but ${quote(name)} has other rows than ${quote(names[0])}.`,
      );
    }
  }
  // An index that does more than count the rows may hold the ids.
  const hasIndex = !surveys.has(INDEX) && index.some((key, row) => key !== String(row));
  const columns = hasIndex ? [INDEX, ...names] : names;
  const firsts = columns.map((name) => surveys.get(name)?.first ?? index);

  return {
    columns,
    sample: firsts[0].map((_, row) => firsts.map((cells) => cells[row])),
    estimatedRows: count,
    emptyCells: columns.map((name) => surveys.get(name)?.empty ?? 0),
    async scan(wanted, visit, job) {
      const held = new Map(wanted.map((column) => [columns[column], new HeldColumn()]));
      const heldIndex = hasIndex ? held.get(INDEX) : undefined;
      let size = 0;
      const splitter = new MemberSplitter(file, place, 2, ([name, key], cursor) => {
        size += held.get(name ?? '')?.put(readCell(cursor)) ?? 0;
        if (heldIndex && name === names[0]) size += heldIndex.put(key ?? '');
        if (size <= LIMITS.heldBytes) return;
        const fault = `is JSON written column by column, and its used columns pass the limit of ${formatBytes(LIMITS.heldBytes)}. Write it with to_json(orient="records", lines=True).`;
        throw fileError(file, fault, { code: 'too-large' });
      });
      const findings = await scanText(text, splitter, job);
      const row = new Row();
      const sources = columns.map((name) => held.get(name));
      await inSlices(count, job, (start, end) => {
        for (let at = start; at < end; at++)
          visit(
            row.fill(
              sources.map((column) => column?.take() ?? ''),
              at + 1,
            ),
          );
      });
      return findings;
    },
  };
}

async function surveyColumns(
  text: TextFile,
  place: MemberPlace,
): Promise<{ surveys: Map<string, Survey>; index: string[] }> {
  const file = text.source.path;
  const surveys = new Map<string, Survey>();
  const index: string[] = [];
  const splitter = new MemberSplitter(file, place, 2, ([name, key], cursor) => {
    let survey = surveys.get(name ?? '');
    if (!survey) surveys.set(name ?? '', (survey = { first: [], count: 0, empty: 0, hash: 0 }));
    if (surveys.size > LIMITS.jsonColumns) {
      const fault = `has more than the limit of ${formatCount(LIMITS.jsonColumns)} columns for JSON.`;
      throw fileError(file, fault, { code: 'too-large' });
    }
    const cell = readCell(cursor);
    if (cell === '') survey.empty++;
    if (survey.count++ < SAMPLE_ROWS) {
      survey.first.push(cell);
      if (surveys.size === 1 && key !== null) index.push(key);
    }
    const spelling = `${key},`;
    for (let at = 0; at < spelling.length; at++)
      survey.hash = (Math.imul(survey.hash, 31) + spelling.charCodeAt(at)) | 0;
  });
  await scanText(text, splitter, {});
  if (surveys.size === 0) throw fileError(file, 'has no data rows.');
  return { surveys, index };
}
