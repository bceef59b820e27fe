import { basename } from 'node:path';
import { setting } from '../../../protocol/mentions';
import { columnsNamed, namesRater } from '../../columns/names';
import { describeText, overlongError, scanText, type TextFile } from '../../files/textFile';
import { Row } from '../row';
import {
  PLAIN_DIALECT,
  SAMPLE_ROWS,
  withFinding,
  wantsSideTable,
  type Rows,
  type Table,
  type TableOptions,
} from '../table';
import { openColumns } from './columnsTable';
import { OPEN_ARRAY, type JsonCursor } from './cursor';
import { findKeyedShape, type KeyedShape } from './keyedShape';
import {
  isContainer,
  ITEM,
  namesIn,
  readCell,
  readFields,
  readItems,
  type Fields,
} from './members';
import { MemberSplitter } from './memberSplitter';
import type { JsonShape } from './shape';

/** Null unless the text is one object that is keyed by users, by rows or by columns. */
export async function openKeyedJson(
  text: TextFile,
  shape: JsonShape,
  options: TableOptions,
): Promise<Table | null> {
  const keyed = findKeyedShape(text.head, shape);
  if (!keyed) return null;
  const { source, gzip, encoding } = text;
  const common = {
    file: source.path,
    sources: [source],
    format: 'json' as const,
    dialect: { ...PLAIN_DIALECT, gzip, encoding, skipLines: keyed.skipLines },
  };
  const isColumns = keyed.holds === 'column';
  const rows = isColumns ? await openColumns(text, keyed) : openMembers(text, keyed, options);
  const [keyName] = rows.columns;
  const form = isColumns
    ? 'JSON written column by column'
    : `JSON keyed by ${keyName === 'key' ? 'row' : keyName}`;
  const table = {
    ...common,
    ...rows,
    localForm: form,
    description: `${form}, ${describeText(text)}`,
  };
  if (isColumns || keyName !== 'user' || !rows.columns.includes(ITEM)) return table;
  return withFinding(table, {
    code: 'keyed-by-user',
    severity: 'info',
    message: `The outer keys of ${basename(source.path)} are named "user", and what they hold "item". If they are the other way round, use ${setting('data.userCol', ITEM)} and ${setting('data.itemCol', 'user')}.`,
    action: { label: 'Swap users and items', patch: { data: { userCol: ITEM, itemCol: 'user' } } },
  });
}

function openMembers(text: TextFile, shape: KeyedShape, options: TableOptions): Rows {
  const file = text.source.path;
  const holdsItems = shape.holds === 'items' && !wantsSideTable(options);
  const recordsAt = (cursor: JsonCursor): Fields[] | null => {
    // A catalogue has one row for each key, whose list is one value: a vector, or tags.
    if (wantsSideTable(options) && cursor.peek() === OPEN_ARRAY)
      return [new Map([['values', readCell(cursor)]])];
    if (isContainer(cursor.peek())) return holdsItems ? readItems(cursor) : [readFields(cursor)];
    return readCell(cursor) === '' ? [] : null;
  };

  const keys: string[] = [];
  const records: Fields[] = [];
  let sampledBytes = 0;
  const sampler = new MemberSplitter(file, shape, 1, ([key], cursor) => {
    if (records.length >= SAMPLE_ROWS) return;
    for (const fields of recordsAt(cursor) ?? []) {
      keys.push(key ?? '');
      records.push(fields);
    }
    sampledBytes = cursor.at;
  });
  sampler.split(text.head, text.complete);
  if (records.length === 0 && !text.complete) throw overlongError(file, sampler.line);

  const names = namesIn(records);
  const cellsOf = (key: string, fields: Fields): string[] => [
    key,
    ...names.map((name) => fields.get(name) ?? ''),
  ];
  const hasItem = columnsNamed(names, 'item').length > 0;
  const keyName = wantsSideTable(options)
    ? 'id'
    : !names.some(namesRater)
      ? 'user'
      : hasItem
        ? 'key'
        : ITEM;
  return {
    columns: [keyName, ...names],
    sample: records.slice(0, SAMPLE_ROWS).map((fields, at) => cellsOf(keys[at], fields)),
    estimatedRows: (records.length * text.size) / Math.max(1, sampledBytes),
    scan(_wanted, visit, job) {
      const row = new Row();
      const splitter = new MemberSplitter(file, shape, 1, ([key], cursor) => {
        const { line } = cursor;
        const found = recordsAt(cursor);
        if (!found) visit(row.fill(cellsOf('', new Map()), line, 'not an object or an array'));
        for (const fields of found ?? []) visit(row.fill(cellsOf(key ?? '', fields), line));
      });
      return scanText(text, splitter, job);
    },
  };
}
