import type { Row } from '../tables/row';
import { isMissingMark } from '../values/numbers';

/** Where a table says what its items are called and what kind they are. */
export interface DetailColumns {
  title: number | null;
  /** A column that lists categories, such as "Comedy|Drama". */
  categories: number | null;
  /** Columns of 0 and 1, one for each category. */
  flags: { column: number; category: string }[];
  /** Whether the list is separated by spaces, as RecBole's are. */
  isSpaced: boolean;
}

export const NO_DETAILS: DetailColumns = {
  title: null,
  categories: null,
  flags: [],
  isSpaced: false,
};

const NO_CATEGORY = /^\(no .* listed\)$/i;

/** Gathers titles and categories by item index. The first row that has them wins. */
export class ItemDetails {
  readonly titles: (string | null)[] = [];
  readonly categories: string[][] = [];
  /** The columns that are read. */
  readonly columns: number[];
  /** Many items have the same list, which is split once and shared. */
  private readonly lists = new Map<string, string[]>();

  constructor(readonly from: DetailColumns) {
    const flagColumns = from.flags.map(({ column }) => column);
    this.columns = [from.title, from.categories, ...flagColumns].filter((at) => at !== null);
  }

  /** `index` is that of an item seen before, or the next one. */
  learn(index: number, row: Row): void {
    const { title, categories, flags } = this.from;
    if (index < this.titles.length && (title === null || this.titles[index] !== null)) return;
    this.titles[index] = title === null || row.isEmpty(title) ? null : row.text(title);
    this.categories[index] =
      categories === null
        ? flags.filter(({ column }) => row.text(column) === '1').map(({ category }) => category)
        : this.listIn(row.text(categories));
  }

  private listIn(text: string): string[] {
    let list = this.lists.get(text);
    if (!list) this.lists.set(text, (list = splitCategories(text, this.from.isSpaced)));
    return list;
  }
}

/** Reads "A|B", "A, B", "A; B", and lists as Python or JSON prints them into a cell. */
export function splitCategories(text: string, isSpaced: boolean): string[] {
  const separator = isSpaced ? ' ' : (['|', ';'].find((mark) => text.includes(mark)) ?? ',');
  const names = /^\[.*\]$/s.test(text) ? namesInList(text) : text.split(separator);
  const trimmed = names.map((name) => name.trim());
  return [...new Set(trimmed.filter((name) => !isMissingMark(name) && !NO_CATEGORY.test(name)))];
}

function namesInList(text: string): string[] {
  // In a list of objects, only the values of "name" are categories.
  const pattern = text.includes('{') ? /name["']: *(["'])(.*?)\1/g : /(["'])(.*?)\1/g;
  const quoted = Array.from(text.matchAll(pattern), (match) => match[2]);
  return quoted.length > 0 ? quoted : text.slice(1, -1).split(',');
}
