import { columnsNamed, countKnownNames } from '../../columns/names';
import { fileError } from '../../files/sourceFile';
import { describeText, overlongError, scanText, type TextFile } from '../../files/textFile';
import { quote } from '../../findings/wording';
import { unpadded } from '../../layouts/layoutTable';
import { namesAList } from '../../layouts/listCells';
import { areLists, judgeFirstCells } from '../../layouts/listEvidence';
import {
  PLAIN_DIALECT,
  SAMPLE_ROWS,
  wantsSideTable,
  type RowVisitor,
  type Table,
  type TableOptions,
} from '../table';
import { Field } from './fields';
import { JsonSplitter } from './jsonSplitter';
import type { JsonShape } from './shape';

const MOST_FIELDS_OF_A_RATING = 6;

/** The columns are the keys that the first records have. */
export function openJson(text: TextFile, shape: JsonShape, options: TableOptions): Table {
  const table = openRecords(text, shape, false);
  if (table.dialect.header || wantsSideTable(options)) return table;
  const lines = table.sample.map(unpadded).filter(({ length }) => length > 0);
  const areBaskets = options.layout
    ? options.layout === 'baskets'
    : areLists(lines, ',') && judgeFirstCells(lines) === 'baskets';
  return areBaskets ? openRecords(text, shape, true) : table;
}

function openRecords(text: TextFile, shape: JsonShape, areBaskets: boolean): Table {
  const { source, gzip, encoding } = text;
  const file = source.path;
  const root = new Field('', areBaskets ? 'items' : '');
  const readHead = (width: number, wanted: number[] | null, visit: RowVisitor): number => {
    const options = { ...shape, root, width, wanted, rowLimit: SAMPLE_ROWS };
    return new JsonSplitter(file, options, visit).split(Buffer.from(text.head), text.complete);
  };

  if (areBaskets) root.keepWhole();
  else {
    readHead(0, null, () => undefined);
    keepItemMapsWhole(root);
  }
  const fields = areBaskets ? [root] : root.leaves();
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
    const fault = `holds one JSON object with no array of records in it, and its members are neither users nor columns. Write one object a rating, as pandas does with to_json(orient="records").`;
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

/** In `{"user": "ann", "ratings": {"17": 4}}`, the inner keys are items and not columns. */
function keepItemMapsWhole(root: Field): void {
  const paths = root.leaves().map(({ path }) => path);
  for (const name of new Set(paths.map((path) => path.split('.')[0]))) {
    if (!namesAList(name) && !/^(ratings|scores|plays)$/i.test(name)) continue;
    const isInner = (path: string): boolean => path.startsWith(`${name}.`);
    const keys = paths.filter(isInner).map((path) => path.split('.')[1]);
    const hasOwnItem =
      columnsNamed(
        paths.filter((path) => !isInner(path)),
        'item',
      ).length > 0;
    if (keys.length > 2 && !hasOwnItem && countKnownNames(keys) < 2)
      root.child(name, false)?.keepWhole();
  }
}

function describeShape({ recordPath, isLines }: JsonShape): string {
  if (recordPath === null) return isLines ? 'JSON Lines' : 'a series of JSON records';
  return `a JSON array${recordPath.length > 0 ? ` under ${quote(recordPath.join('.'))}` : ''}`;
}
