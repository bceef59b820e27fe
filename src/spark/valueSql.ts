// Numbers, times and filters in Spark SQL. How a column writes its values is told from its head.
import { sqlText } from './sql';
import type { TableReader } from './tableReader';

export interface Notation {
  decimal: 'point' | 'comma';
  dateOrder: 'day-first' | 'month-first';
  /** Whether numbers count days, as a spreadsheet does. */
  serialDates: boolean;
}

/** A `where` expression, with its column found and a number or time already parsed. */
export type RowFilter = { field: string; operator: string; notation?: Partial<Notation> } & (
  { compareAs: 'id' | 'text'; value: string } | { compareAs: 'number' | 'time'; value: number }
);

export function numberSql(table: TableReader, column: string, { decimal }: Notation): string {
  const cell = table.cell(column);
  const separator = decimal === 'comma' ? "[. ']" : "[, ']";
  const thousands = `(?<=[0-9])${separator}(?=[0-9]{3}([^0-9]|$))`;
  const hasThousands = table.examples(column).some((text) => new RegExp(thousands).test(text));
  const digits = hasThousands ? `regexp_replace(${cell}, ${sqlText(thousands)}, '')` : cell;
  return decimal === 'comma' ? `double(replace(${digits}, ',', '.'))` : `double(${digits})`;
}

/** Seconds since 1970. It is null for every row if the times are written in some other way. */
export function timeSql(table: TableReader, column: string, notation: Notation): string {
  const { dateOrder, serialDates } = notation;
  const cell = table.cell(column);
  if (serialDates) return `round((double(${cell}) - datediff('1970-01-01', '1899-12-30')) * 86400)`;
  const example = table.examples(column).find((text) => /\d/.test(text)) ?? '';
  const fromIso = `double(timestamp(${cell}))`;
  // From 1e11 on, each three digits more are a finer unit: milli-, micro- and nanoseconds.
  const fromNumber = `double(${cell}) / pow(1000, floor(greatest(log10(double(${cell})) - 8, 0) / 3))`;
  if (/^(19|20)\d\d[01]\d[0-3]\d$/.test(example))
    return `double(to_timestamp(${cell}, 'yyyyMMdd'))`;
  if (table.head.format === 'parquet') return `coalesce(${fromNumber}, ${fromIso})`;
  if (Number(example) < 1e11) return `double(${cell})`;
  if (Number(example) >= 1e11) return fromNumber;

  const date = /^(\d{4}|\d\d?)([-/.]| )\d\d?([-/.]|, )\d+/.exec(example);
  if (!date || /^\d{4}-/.test(example)) return fromIso;
  const [, first, mark, secondMark] = date;
  const inOrder = dateOrder === 'day-first' ? ['d', 'M', 'yyyy'] : ['M', 'd', 'yyyy'];
  const [one, two, three] = first.length === 4 ? ['yyyy', 'M', 'd'] : inOrder;
  const clock = /[ap]m$/i.test(example) ? '[ h:mm[:ss] a]' : '[ H:mm[:ss]]';
  return `double(to_timestamp(${cell}, '${one}${mark}${two}${secondMark}${three}${clock}'))`;
}

export function filterSql(table: TableReader, filter: RowFilter, notation: Notation): string {
  const { field, operator, compareAs, value } = filter;
  if (typeof value === 'number') {
    const cell = (compareAs === 'time' ? timeSql : numberSql)(table, field, {
      ...notation,
      ...filter.notation,
    });
    // A cell that is no number differs from every number.
    return operator === '!=' ? `NOT ${cell} <=> ${value}` : `${cell} ${operator} ${value}`;
  }
  const cell = `coalesce(${table.cell(field)}, '')`;
  if (compareAs === 'id') return `${cell} ${operator} ${sqlText(value)}`;
  const [lower, wanted] = [`lower(${cell})`, sqlText(value.toLowerCase())];
  if (!operator.endsWith('contains')) return `${lower} ${operator} ${wanted}`;
  return `instr(${lower}, ${wanted}) ${operator === 'contains' ? '>' : '='} 0`;
}
