// Vectors that the user brings, such as embeddings of pictures or descriptions.
import type { ColumnProfile, Profiles } from '../columns/profile';
import { summaryIn } from '../leaks/summaryNames';
import type { Row } from '../tables/row';
import type { Table } from '../tables/table';
import { isNumber, parseNumber } from '../values/numbers';

export interface VectorColumns {
  name: string;
  /** One column that holds whole vectors, or one for each dimension. */
  columns: number[];
  length: number;
}

/** Fewer numbered columns, or a shorter list of whole numbers, are more likely something else. */
const FEWEST_DIMENSIONS = 8;

export function findVectors(table: Table, id: number, profile: Profiles): VectorColumns[] {
  const found: VectorColumns[] = [];
  const numbered = new Map<string, number[]>();
  table.columns.forEach((name, column) => {
    if (column === id) return;
    const length = vectorLength(profile(column));
    if (length > 0) found.push({ name, columns: [column], length });
    const stem = /^(\D*?)[ _.-]?\d{1,4}$/.exec(name)?.[1];
    if (stem === undefined || summaryIn(name) || !profile(column).hasFractions) return;
    if (!numbered.get(stem)?.push(column)) numbered.set(stem, [column]);
  });
  for (const [stem, columns] of numbered) {
    if (columns.length >= FEWEST_DIMENSIONS)
      found.push({ name: stem || 'vector', columns, length: columns.length });
  }
  return found;
}

/** Null if it is missing, of another length, or not all numbers. */
export function readVector({ columns, length }: VectorColumns, row: Row): Float32Array | null {
  const numbers =
    columns.length > 1
      ? columns.map((column) => parseNumber(row.text(column)))
      : numbersIn(row.text(columns[0]));
  const vector = Float32Array.from(numbers);
  return vector.length === length && vector.every(Number.isFinite) ? vector : null;
}

/** The length of the column's vectors, or 0 if it holds none. */
export function vectorLength(profile: ColumnProfile): number {
  if (!profile.mostly((text) => /^(\w+\()?[[({\s]*[-+.\d]+\S*[\s,;|]/.test(text.slice(0, 60))))
    return 0;
  const lists = profile.texts.slice(0, 20).filter((text) => !isNumber(text));
  const vectors = lists.map(numbersIn).sort((a, b) => a.length - b.length);
  const middle = vectors.at(vectors.length >> 1) ?? [];
  const { length } = middle;
  const alike = vectors.filter((vector) => vector.length === length && !vector.some(Number.isNaN));
  if (length < (profile.isList ? 2 : 3) || alike.length < 0.8 * Math.min(20, profile.texts.length))
    return 0;
  // Lists of ids are whole numbers too, but none is negative and none comes twice.
  const isIdList = (vector: number[]): boolean =>
    vector.every((value) => Number.isInteger(value) && value >= 0) &&
    (length < FEWEST_DIMENSIONS || new Set(vector).size === length);
  return alike.filter(isIdList).length > alike.length / 2 ? 0 : length;
}

/** Reads an array as JSON, NumPy, PyTorch or PostgreSQL prints it, or bare numbers. */
function numbersIn(text: string): number[] {
  const inside = /[[({]([^[\](){}]*)[\])}]/.exec(text)?.[1] ?? text;
  return inside
    .split(/[\s,;|]+/)
    .filter(Boolean)
    .map(Number);
}
