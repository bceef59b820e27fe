// Tells lines that list items from a table with missing cells, from prose, and from each other.
import { isNumber } from '../values/numbers';

/** An item with its rating, as in "17:4.5". */
export const RATED_ITEM = /^(.*[^\s:]) ?: ?(-?\d+(?:\.\d+)?)$/;

export function shareOf<Value>(values: Value[], test: (value: Value) => boolean): number {
  return values.filter(test).length / Math.max(1, values.length);
}

export function isCode(cell: string): boolean {
  return cell.length <= 64 && /\d/.test(cell) && /^[\w.:#/-]+$/.test(cell);
}

function distinctShare(cells: string[]): number {
  return new Set(cells).size / Math.max(1, cells.length);
}

function kindOf(cell: string): string {
  if (/^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b|^\d\d?:\d\d:\d\d/.test(cell)) return 'date';
  if (!isNumber(cell)) return 'text';
  return /[.,]\d*[1-9]/.test(cell) ? 'fraction' : /^1\d{9}(\d{3})?$/.test(cell) ? 'long' : 'whole';
}

/** Whether all cells after the first are of one sort, wherever in their line they stand. */
export function areLists(lines: string[][], delimiter: string): boolean {
  const widths = new Map<number, number>();
  for (const { length } of lines) widths.set(length, (widths.get(length) ?? 0) + 1);
  if (widths.size < 3 || Math.max(...widths.values()) > 0.8 * lines.length) return false;

  const lists = lines.map((cells) => cells.slice(1));
  const items = lists.flat();
  if (shareOf(items, (cell) => cell === '') > 0.02) return false;
  if (shareOf(items, (cell) => ['date', 'fraction'].includes(kindOf(cell))) > 0.02) return false;
  const places = [0, 1, 2, 3]
    .map((at) => lists.flatMap((cells) => cells.at(at) ?? []))
    .filter(({ length }) => length >= 3);
  for (const kind of ['text', 'long']) {
    const shares = places.map((cells) => shareOf(cells, (cell) => kindOf(cell) === kind));
    if (Math.max(...shares) - Math.min(...shares) > 0.7) return false;
  }
  // Ratings are a few small numbers: all through a wide table, or in one place after the item.
  const isScale = (cells: string[]): boolean => cells.every((cell) => Math.abs(Number(cell)) <= 10);
  const repeats = shareOf(lists, (cells) => new Set(cells).size < cells.length);
  if (
    isScale(items)
      ? repeats > 0.2
      : places.length > 1 && places[1].length >= 8 && isScale(places[1]) && !isScale(places[0])
  )
    return false;

  if (shareOf(items, isCode) > 0.9) return true;
  // Words are items only if they come again and again, and form no sentences.
  const endings = items.filter((cell) => /[.,;!?]$/.test(cell) || cell.split(' ').length > 8);
  const isProse = endings.length > Math.max(1, 0.04 * items.length);
  return !isProse && distinctShare(items) <= (delimiter === ' ' ? 0.4 : 0.8);
}

/** Under `user,item1,item2`, a wide table has ratings: with gaps, repeats, or in every cell. */
export function areIdsNotRatings(lines: string[][]): boolean {
  const lists = lines.map((cells) => cells.slice(1));
  const items = lists.flat();
  if (items.includes('') || shareOf(lists, (cells) => new Set(cells).size < cells.length) > 0.1)
    return false;
  if (shareOf(items, isNumber) < 0.5) return new Set(items).size > 3;
  const isRagged = new Set(lists.map(({ length }) => length)).size > 1;
  return (
    isRagged &&
    items.some((cell) => Number(cell) > 10) &&
    !items.some((cell) => kindOf(cell) === 'fraction')
  );
}

/** Cleared cells leave gaps in a basket. Unlike a table's, its words turn up in any column. */
export function withoutStrayGaps(lines: string[][]): string[][] {
  const places = new Map<string, Set<number>>();
  for (const cells of lines) {
    cells.forEach(
      (cell, at) => cell && places.set(cell, (places.get(cell) ?? new Set<number>()).add(at)),
    );
  }
  const wanderers = [...places].filter(([cell, own]) => own.size > 1 && kindOf(cell) === 'text');
  const closed = lines.map((cells) => cells.filter(Boolean));
  const repeats = shareOf(closed, (cells) => new Set(cells).size < cells.length);
  return wanderers.length >= Math.max(5, places.size / 2) && repeats < 0.1 ? closed : lines;
}

/** Whether each line starts with the number of its items. */
export function startsWithCount(lines: string[][]): boolean {
  return lines.every((cells) => cells[0] === String(cells.length - 1));
}

/** What the first cells are: users, or items like the rest. Null if that cannot be told. */
export function judgeFirstCells(lines: string[][]): 'lists' | 'baskets' | null {
  if (startsWithCount(lines)) return 'baskets';
  const firsts = lines.map(([first]) => first);
  const items = lines.flatMap((cells) => cells.slice(1));
  const known = new Set(items);
  const overlap = shareOf(firsts, (cell) => known.has(cell));
  const itemsRecur = distinctShare(items) <= 0.8;
  const sortOf = (cell: string): string => cell.replace(/\d+/g, '0');
  const sorts = new Set(items.map(sortOf));
  if (overlap === 0 && (itemsRecur || !firsts.some((cell) => sorts.has(sortOf(cell)))))
    return 'lists';

  const steps = firsts.slice(1).map((cell, at) => Number(cell) - Number(firsts[at]));
  if (shareOf(steps, (step) => step > 0) >= 0.9) return 'lists';
  // An item comes first about as seldom twice as it comes second.
  const repeatsIn = (cells: string[]): number => cells.length - new Set(cells).size;
  const secondRepeats = repeatsIn(lines.flatMap((cells) => cells.at(1) ?? []));
  const areNumbers = firsts.every(isNumber);
  if (areNumbers && 10 * repeatsIn(firsts) < secondRepeats - 2) return 'lists';
  if (!areNumbers)
    return overlap >= 0.2 ? 'baskets' : itemsRecur && overlap < 0.05 ? 'lists' : null;
  return distinctShare(firsts) < 0.95 && overlap > 0 ? 'baskets' : null;
}
