import { fileError } from '../../files/sourceFile';
import { describeText, overlongError, scanText, type TextFile } from '../../files/textFile';
import { quote } from '../../findings/wording';
import { PLAIN_DIALECT, SAMPLE_ROWS, type RowVisitor, type Table } from '../table';
import { Field } from './fields';
import { JsonSplitter } from './jsonSplitter';
import type { JsonShape } from './shape';

const MOST_FIELDS_OF_A_RATING = 6;

/** The columns are the keys that the first records have. */
export function openJson(text: TextFile, shape: JsonShape): Table {
  const { source, gzip, encoding } = text;
  const file = source.path;
  const root = new Field('', '');
  const readHead = (width: number, wanted: number[] | null, visit: RowVisitor): number => {
    const options = { ...shape, root, width, wanted, rowLimit: SAMPLE_ROWS };
    return new JsonSplitter(file, options, visit).split(Buffer.from(text.head), text.complete);
  };

  readHead(0, null, () => undefined);
  const fields = root.leaves();
  fields.forEach((field, column) => (field.column = column));
  const columns = fields.map(({ path }, column) => shape.names?.[column] ?? path);
  const width = columns.length;
  const sample: string[][] = [];
  const sampledBytes = readHead(width, [...columns.keys()], (row) => sample.push(row.texts()));

  const { recordPath, skipLines } = shape;
  const isOneValue = recordPath === null && sample.length < 2;
  if (
    isOneValue &&
    width > MOST_FIELDS_OF_A_RATING &&
    fields.every(({ path }) => path.includes('.'))
  ) {
    const fault = `holds one JSON object with no array of records in it. Write one object a rating, as pandas does with to_json(orient="records").`;
    throw fileError(file, fault);
  }
  if (sample.length === 0 && !text.complete) throw overlongError(file, skipLines + 1);

  const header = shape.names !== null || columns.some((name, at) => name !== String(at + 1));
  return {
    file,
    sources: [source],
    format: 'json',
    dialect: { ...PLAIN_DIALECT, gzip, encoding, header, skipLines, recordPath },
    description: `${describeShape(shape)}, ${describeText(text)}`,
    columns,
    sample: width > 0 ? sample : [],
    estimatedRows: (sample.length * text.size) / Math.max(1, sampledBytes),
    scan: (wanted, visit, job) =>
      scanText(text, new JsonSplitter(file, { ...shape, root, width, wanted }, visit), job),
  };
}

function describeShape({ recordPath, isLines }: JsonShape): string {
  if (recordPath === null) return isLines ? 'JSON Lines' : 'a series of JSON records';
  return `a JSON array${recordPath.length > 0 ? ` under ${quote(recordPath.join('.'))}` : ''}`;
}
