// A catalogue with no header cannot name its category columns. A list beside it may.
import { UserError } from '../../protocol/errors';
import { rankName, wordsOf } from '../columns/names';
import { openText } from '../files/textFile';
import { neighboursOf } from '../tables/neighbours';
import type { Table, TableEntry } from '../tables/table';

/** A file named after categories, with exactly one name a line for each of `count` columns. */
export async function findFlagNames(
  catalogue: Table,
  count: number,
): Promise<{ file: string; names: string[] } | null> {
  const namesCategories = ({ name }: TableEntry): boolean =>
    wordsOf(name).some((word) => rankName(word, 'category') < Infinity);
  for (const entry of (await neighboursOf(catalogue, 'all')).filter(namesCategories)) {
    const names = await namesIn(entry);
    if (names.length === count && new Set(names).size === count) return { file: entry.file, names };
  }
  return null;
}

/** Empty unless each line is a name, alone or with its position, as in "Drama|7" or "7,Drama". */
async function namesIn(entry: TableEntry): Promise<string[]> {
  const lines = await linesOf(entry);
  const rows = lines.map((line) => line.split(/[|,;\t]|::/).map((cell) => cell.trim()));
  const isPosition = (cell: string): boolean => /^\d+$/.test(cell);
  const positions = rows.flat().filter(isPosition).map(Number);
  const names = rows.map((cells) => cells.filter((cell) => !isPosition(cell)));
  const isInOrder = positions.every((position, line) => position === positions[0] + line);
  return isInOrder && names.every(({ length }) => length === 1) ? names.flat() : [];
}

async function linesOf(entry: TableEntry): Promise<string[]> {
  try {
    const source = await entry.source?.();
    if (!source?.stats.isFile()) return [];
    const { head, complete } = await openText(source, false, undefined);
    return complete
      ? head
          .toString()
          .trim()
          .split(/[\r\n]+/)
      : [];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
