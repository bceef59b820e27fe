// The columns that could be features, each with its values by item or user index.
import type { Catalogue } from '../../core/dataset';
import type { DataSpec } from '../../protocol/experiment';
import type { LeftOut, Side } from '../../protocol/featureReport';
import { pick, type TableCells, type TextCells } from '../sideTables/tableCells';
import { isBlank, kindOf, tagsOf } from './columnKinds';
import { splitYear, wordsIn } from './words';

export type Values =
  | { kind: 'category' | 'tags' | 'words'; termsOf: (row: number) => string[] }
  | { kind: 'number'; numbers: Float64Array }
  | { kind: 'vector'; vectors: (Float32Array | null)[]; length: number }
  | { kind: null; leftOut: LeftOut };

export type Attribute = Values & {
  name: string;
  example: string;
  /** How many rows have a value. */
  filled: number;
  /** Whether it was made from another column, and so has no gaps or leak of its own. */
  isDerived?: boolean;
};

export interface DetailNames {
  title?: string;
  categories?: string;
}

export interface JoinedCells {
  reader: TableCells;
  /** By item or user index: the row's place in `reader`, or -1. */
  places: number[];
  /** The columns that were read as titles and categories. */
  details?: number[];
}

/** In fewer titles than this, a number such as 2000 is no year. */
const FEWEST_YEARS = 0.1;

const count = <T>(list: ArrayLike<T>, test: (entry: T) => boolean): number => {
  let total = 0;
  for (let at = 0; at < list.length; at++) total += Number(test(list[at]));
  return total;
};

/** The title's words, the year in it, and the categories. */
export function detailAttributes(
  { titles, categories }: Pick<Catalogue, 'titles' | 'categories'>,
  names: DetailNames,
): Attribute[] {
  const found: Attribute[] = [];
  if (names.title !== undefined) {
    const whole = titles.map((title) => wordsIn(title ?? ''));
    const parts = whole.map(splitYear);
    const filled = count(titles, (title) => title !== null);
    const years = Float64Array.from(parts, ({ year }) => year);
    const dated = count(years, Number.isFinite);
    const hasYears = dated > FEWEST_YEARS * filled;
    found.push({
      name: names.title,
      kind: 'words',
      termsOf: (item) => (hasYears ? parts[item].words : whole[item]),
      example: titles.find((title) => title !== null) ?? '',
      filled,
    });
    if (hasYears) {
      found.push({
        name: 'title year',
        kind: 'number',
        numbers: years,
        example: String(years.find(Number.isFinite)),
        filled: dated,
        isDerived: true,
      });
    }
  }
  if (names.categories !== undefined) {
    found.push({
      name: names.categories,
      kind: categories.some(({ length }) => length > 1) ? 'tags' : 'category',
      termsOf: (item) => tagsOf(categories[item]),
      example: categories.find(({ length }) => length > 0)?.join(', ') ?? '',
      filled: count(categories, ({ length }) => length > 0),
    });
  }
  return found;
}

export function idAttribute({ reader: { table, id }, places }: JoinedCells): Attribute {
  const filled = count(places, (place) => place >= 0);
  return {
    name: table.columns[id],
    kind: null,
    leftOut: 'id',
    example: table.sample[0][id],
    filled,
  };
}

/** Each is made when it is asked for, so that a wide table can be cancelled between columns. */
export function* cellAttributes(
  { reader, places, details = [] }: JoinedCells,
  side: Side,
  spec: DataSpec,
): Generator<Attribute> {
  for (const text of reader.texts) {
    if (!details.includes(text.column)) yield textAttribute(text, places, side, spec);
  }
  for (const { name, length, cells } of reader.vectors) {
    const vectors = cells ? pick(cells, places) : [];
    const filled = count(vectors, (vector) => vector !== null);
    const values: Values = cells
      ? { kind: 'vector', vectors, length }
      : { kind: null, leftOut: 'too-large' };
    yield { ...values, name, filled, example: `${length} numbers` };
  }
}

function textAttribute(text: TextCells, places: number[], side: Side, spec: DataSpec): Attribute {
  // The kind is judged in the table's own order, in which the ratings have no say.
  const found = kindOf(text, side, spec);
  const cells = pick(text.cells, places).map((cell) => (isBlank(cell) ? null : cell));
  const isPersonal = found.kind === null && found.leftOut === 'personal';
  const about = {
    name: text.name,
    example: isPersonal ? '' : (cells.find((cell) => cell !== null) ?? ''),
    filled: count(cells, (cell) => cell !== null),
  };
  if (found.kind === null) return { ...about, ...found };
  if (found.kind === 'number') {
    const numbers = Float64Array.from(cells, (cell) =>
      cell === null ? NaN : found.numberIn(cell),
    );
    return { ...about, kind: 'number', numbers, filled: count(numbers, Number.isFinite) };
  }
  const termsOf = (row: number): string[] => {
    const cell = cells[row];
    return cell === null ? [] : found.termsIn(cell);
  };
  return { ...about, kind: found.kind, termsOf };
}
